local function random(n, seed)
  if n == 0 then return nil end
  local next = (seed * 1103515245 + 12345) % 2147483648
  return { next % 100000, random(n - 1, next) }
end
local function split(l, a, b)
  if not l then return a, b end
  return split(l[2], b, { l[1], a })
end
local function merge(a, b)
  if not a then return b end
  if not b then return a end
  if a[1] <= b[1] then return { a[1], (merge(a[2], b)) } end
  return { b[1], (merge(a, b[2])) }
end
local function sort(l)
  if not l or not l[2] then return l end
  local a, b = split(l, nil, nil)
  return merge(sort(a), sort(b))
end
local function digest(l, sum)
  if not l then return sum end
  return digest(l[2], (sum * 31 + l[1]) % 1000003)
end
for round = 1, 10 do print(digest(sort(random(10000, round)), 0)) end
