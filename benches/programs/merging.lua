local function slice(l, from, to)
  local part, i = {}, from
  while i < to do part[#part + 1] = l[i + 1]; i = i + 1 end
  return part
end
local function merge(a, b)
  local both, i, j = {}, 1, 1
  while i <= #a and j <= #b do
    if a[i] <= b[j] then both[#both + 1] = a[i]; i = i + 1 else both[#both + 1] = b[j]; j = j + 1 end
  end
  while i <= #a do both[#both + 1] = a[i]; i = i + 1 end
  while j <= #b do both[#both + 1] = b[j]; j = j + 1 end
  return both
end
local function sorted(l)
  if #l < 2 then return l end
  return merge(sorted(slice(l, 0, #l // 2)), sorted(slice(l, #l // 2, #l)))
end
local numbers, seed = {}, 7
while #numbers < 80000 do
  seed = seed * 1103 + 12345
  seed = seed - seed // 65537 * 65537
  numbers[#numbers + 1] = seed
end
numbers = sorted(numbers)
print(numbers[1] + numbers[40001] + numbers[80000])
