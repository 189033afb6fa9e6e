local function counter(step)
  local n = 0
  return function() n = n + step; return n end
end
local function compose(f, g) return function(x) return g(f(x)) end end
local function again(f, n, x)
  if n == 0 then return x end
  return again(f, n - 1, f(n, x))
end
local tick = counter(3)
local mix = compose(function(x) return x + tick() end, function(x) return x % 1009 end)
print(again(function(n, x) return mix(x + n) end, 2000000, 1))
