local function coprimes(n)
  local count, k = 0, 1
  local function gcd(a, b) if b == 0 then return a end return gcd(b, a - a // b * b) end
  local function try(candidate) if gcd(n, candidate) == 1 then count = count + 1 end end
  while k <= n do try(k); k = k + 1 end
  return count
end
local n, total = 1, 0
while n <= 1200 do total = total + coprimes(n); n = n + 1 end
print(total)
