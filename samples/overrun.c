// Go to the end, then ask
// `why last` for the cause.
#include <stdio.h>

int main(void) {
  int marks[4] = {7, 9, 6, 8};
  int last = 0;
  while (last < 4 && marks[last] > 5)
    last++;
  marks[last] = 10;
  printf("%d\n", marks[3]);
  return 0;
}
