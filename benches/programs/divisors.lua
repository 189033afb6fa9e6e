local function add(cell, n) cell[1] = cell[1] + n end
local perfect, steps = { 0 }, { 0 }
for n = 2, 60000 do
  local sum, d = 1, 2
  while d * d <= n and sum <= n do
    if n % d == 0 then sum = sum + d + n // d end
    d = d + 1
  end
  add(steps, d)
  if sum == n then add(perfect, 1) end
end
print(perfect[1])
print(steps[1])
