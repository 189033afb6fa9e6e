local grid, size, round = {}, 200, 0
while #grid < size do
  local row = {}
  while #row < size do row[#row + 1] = 1 end
  grid[#grid + 1] = row
end
while round < 80 do
  local i = 2
  while i <= size do
    local j = 2
    while j <= size do
      local paths = grid[i - 1][j] + grid[i][j - 1]
      if paths >= 1000003 then paths = paths - 1000003 end
      grid[i][j] = paths
      j = j + 1
    end
    i = i + 1
  end
  round = round + 1
end
print(grid[size][size])
