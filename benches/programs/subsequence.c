#include <stdio.h>
#define N 1500
int table[N + 1][N + 1];
int max(int a, int b) { return a > b ? a : b; }
int main(void) {
  char a[N], b[N];
  for (int i = 0; i < N; i++) { a[i] = 'a' + i * i % 7; b[i] = 'a' + i * 5 % 11; }
  for (int round = 0; round < 3; round++)
    for (int i = 1; i <= N; i++)
      for (int j = 1; j <= N; j++)
        if (a[i - 1] == b[j - 1]) table[i][j] = table[i - 1][j - 1] + 1;
        else table[i][j] = max(table[i - 1][j], table[i][j - 1]);
  printf("%d\n", table[N][N]);
}
