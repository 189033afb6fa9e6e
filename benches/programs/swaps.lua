-- Lua has no pointers, so its function returns the two values.
local function swap(a, b) return b, a end
local function gcd(a, b)
  while b ~= 0 do a = a % b; a, b = swap(a, b) end
  return a
end
local coprime = 0
for a = 1, 900 do
  for b = 1, 900 do if gcd(a, b) == 1 then coprime = coprime + 1 end end
end
print(coprime)
