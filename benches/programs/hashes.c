#include <stdio.h>
int main(void) {
  unsigned seed = 1, hash = 5381;
  int counts[4] = {0};
  for (int i = 0; i < 4000000; i++) {
    seed = seed * 1103515245 + 12345;
    switch (seed >> 16 & 3) {
      case 0: hash = (hash << 5) + hash; counts[0]++; break;
      case 1: hash ^= seed; counts[1]++; break;
      case 2: hash -= seed % 10; counts[2]++; break;
      default: hash = ~hash; counts[3]++;
    }
  }
  printf("%u %d\n", hash, counts[2]);
}
