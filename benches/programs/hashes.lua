local seed, hash, counts = 1, 5381, {0, 0, 0, 0}
for i = 1, 4000000 do
  seed = (seed * 1103515245 + 12345) & 0xffffffff
  local choice = seed >> 16 & 3
  if choice == 0 then hash = ((hash << 5) + hash) & 0xffffffff; counts[1] = counts[1] + 1
  elseif choice == 1 then hash = hash ~ seed; counts[2] = counts[2] + 1
  elseif choice == 2 then hash = (hash - seed % 10) & 0xffffffff; counts[3] = counts[3] + 1
  else hash = ~hash & 0xffffffff; counts[4] = counts[4] + 1 end
end
print(hash .. " " .. counts[3])
