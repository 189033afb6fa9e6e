local odd
local function even(n)
  if n == 0 then return true end
  return odd(n - 1)
end
function odd(m)
  if m == 0 then return false end
  return even(m - 1)
end
local count = 0
for i = 1, 4000 do
  if even(i) then count = count + 1 end
end
print(count)
