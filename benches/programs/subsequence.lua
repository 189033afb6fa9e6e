local N = 1500
local function max(a, b) if a > b then return a else return b end end
local table, a, b = {}, {}, {}
for i = 1, N + 1 do
  table[i] = {}
  for j = 1, N + 1 do table[i][j] = 0 end
end
for i = 0, N - 1 do a[i + 1] = 97 + i * i % 7; b[i + 1] = 97 + i * 5 % 11 end
for round = 1, 3 do
  for i = 2, N + 1 do
    for j = 2, N + 1 do
      if a[i - 1] == b[j - 1] then table[i][j] = table[i - 1][j - 1] + 1
      else table[i][j] = max(table[i - 1][j], table[i][j - 1]) end
    end
  end
end
print(table[N + 1][N + 1])
