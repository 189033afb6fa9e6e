local function sort(l)
  local i = 1
  while i < #l do
    local key, j, moving = l[i + 1], i, true
    while moving do
      if j > 0 then moving = l[j] > key else moving = false end
      if moving then l[j + 1] = l[j]; j = j - 1 end
    end
    l[j + 1] = key
    i = i + 1
  end
end
local numbers, seed = {}, 7
while #numbers < 4000 do
  seed = seed * 1103 + 12345
  seed = seed - seed // 65536 * 65536
  numbers[#numbers + 1] = seed
end
sort(numbers)
print(numbers[1] + numbers[2001] + numbers[4000])
