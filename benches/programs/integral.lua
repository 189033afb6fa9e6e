local sqrt, sin = math.sqrt, math.sin
local function f(x) return sqrt(1 - x * x) + 0.5 * sin(x) + x ^ 2 end
local n = 2000000
local width, area = 1.0 / n, 0
for i = 0, n - 1 do area = area + f((i + 0.5) * width) * width end
print(string.format("%.6f", area))
