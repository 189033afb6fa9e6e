local function insert(at, key)
  if at == nil then at = {key = key, left = nil, right = nil}
  elseif key < at.key then at.left = insert(at.left, key)
  else at.right = insert(at.right, key) end
  return at
end
local function height(at)
  if at == nil then return 0 end
  local left, right = height(at.left), height(at.right)
  return 1 + (left > right and left or right)
end
local total = 0
for round = 1, 20 do
  local root, key = nil, round
  for i = 1, 10000 do key = (key * 75 + 74) % 65537; root = insert(root, key) end
  total = total + height(root)
end
print(total)
