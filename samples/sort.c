// Selection sort. Try `watch v[0]`.
#include <stdio.h>
#define N 5

void swap(int *a, int *b) {
  int held = *a;
  *a = *b;
  *b = held;
}

int main(void) {
  int v[N] = {31, 4, 15, 9, 2};
  for (int i = 0; i < N - 1; i++) {
    int least = i;
    for (int j = i + 1; j < N; j++)
      if (v[j] < v[least]) least = j;
    swap(&v[i], &v[least]);
  }
  for (int i = 0; i < N; i++)
    printf("%d\n", v[i]);
  return 0;
}
