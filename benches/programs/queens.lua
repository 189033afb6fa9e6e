local N, columns, abs = 10, {}, math.abs
local function is_safe(row, column)
  for i = 1, row - 1 do
    if columns[i] == column or abs(columns[i] - column) == row - i then return false end
  end
  return true
end
local function solutions(row)
  if row > N then return 1 end
  local count = 0
  for column = 1, N do
    if is_safe(row, column) then columns[row] = column; count = count + solutions(row + 1) end
  end
  return count
end
local total = 0
for round = 1, 3 do total = total + solutions(1) end
print(total)
