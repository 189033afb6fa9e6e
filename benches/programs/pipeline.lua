local function range(a, b)
  if a > b then return nil end
  return { a, (range(a + 1, b)) }
end
local function map(f, l)
  if not l then return nil end
  return { f(l[1]), (map(f, l[2])) }
end
local function filter(p, l)
  if not l then return nil end
  if p(l[1]) then return { l[1], (filter(p, l[2])) } end
  return filter(p, l[2])
end
local function fold(f, sum, l)
  if not l then return sum end
  return fold(f, f(sum, l[1]), l[2])
end
local total = 0
for k = 1, 500 do
  local multiples = map(function(x) return x * k end, range(1, 1000))
  local kept = filter(function(x) return x % 3 ~= 0 end, multiples)
  total = total + fold(function(a, b) return a + b end, 0, kept)
end
print(total)
