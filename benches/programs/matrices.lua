local N, a, b, c = 260, {}, {}, {}
for i = 1, N do
  a[i], b[i], c[i] = {}, {}, {}
  for j = 1, N do a[i][j] = i + j - 2.0; b[i][j] = i - j + 0.0; c[i][j] = 0.0 end
end
for i = 1, N do
  for j = 1, N do
    for k = 1, N do c[i][j] = c[i][j] + a[i][k] * b[k][j] end
  end
end
print(string.format("%.0f", c[N][8]))
