local front, rear
local function enqueue(key)
  local n = {key = key, next = nil}
  if front == nil then front = n else rear.next = n end
  rear = n
end
local function dequeue()
  local n = front
  front = n.next
  return n.key
end
local sum = 0
for i = 0, 999 do enqueue(i) end
for i = 0, 1499999 do local key = dequeue(); sum = sum + key; enqueue((key * 31 + i) % 1000) end
while front do dequeue() end
print(sum)
