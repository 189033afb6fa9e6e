local function find(key, l)
  if not l then error(false) end
  if l[1][1] == key then return l[1][2] end
  return find(key, l[2])
end
local function halve(n)
  if n % 2 == 0 then return n // 2 end
  error(false)
end
local table = { { 0, 7 }, { { 1, 11 }, { { 2, 13 }, { { 3, 17 } } } } }
local sum = 0
for i = 1, 500000 do
  local is_even, half = pcall(halve, i)
  local is_found, value = pcall(find, i % 6, table)
  sum = sum + (is_even and half or 1) + (is_found and value or 0)
end
print(sum)
