local found, sevens = 0, 0
for n = 0, 399999 do
  local text, reversed = string.format("%d", n), {}
  local length = #text
  for i = 1, #text do
    reversed[length + 1 - i] = text:byte(i)
    if text:byte(i) == 55 then sevens = sevens + 1 end
  end
  if text == string.char(table.unpack(reversed)) then found = found + 1 end
end
print(found .. " " .. sevens)
