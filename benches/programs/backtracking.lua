local size = 9
local function safe(column, distance, placed)
  if not placed then return true end
  local other = placed[1]
  if other == column or other == column + distance or other == column - distance then return false end
  return safe(column, distance + 1, placed[2])
end
local function solve(row, placed)
  if row == size then return 1 end
  local found = 0
  for column = 1, size do
    if safe(column, 1, placed) then found = found + solve(row + 1, { column, placed }) end
  end
  return found
end
for round = 1, 3 do print(solve(0, nil)) end
