local function sum(n)
  if n == 0 then return 0 end
  return n + sum(n - 1)
end
local total = 0
for round = 1, 50 do total = total + sum(99000) end
print(total)
