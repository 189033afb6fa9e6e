local count = 0
for c = 1, 400 do
  for b = 1, c do
    for a = 1, b do
      if a * a + b * b == c * c then count = count + 1 end
    end
  end
end
print(count)
