local function add(a, b) return {x = a.x + b.x, y = a.y + b.y} end
local function scale(a, by) return {x = a.x * by, y = a.y * by} end
local function pull(p)
  local distance = math.sqrt(p.at.x * p.at.x + p.at.y * p.at.y)
  p.speed = add(p.speed, scale(p.at, -0.01 / (distance * distance * distance)))
  p.at = add(p.at, scale(p.speed, 0.01))
end
local all = {}
for i = 0, 99 do all[i + 1] = {at = {x = 1 + i * 0.01, y = 0.0}, speed = {x = 0.0, y = 1.0}} end
for step = 1, 3000 do
  for i = 1, 100 do pull(all[i]) end
end
print(string.format("%.6f", all[51].at.x))
