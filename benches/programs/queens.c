#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#define N 10
int columns[N];
bool is_safe(int row, int column) {
  for (int i = 0; i < row; i++)
    if (columns[i] == column || abs(columns[i] - column) == row - i) return false;
  return true;
}
int solutions(int row) {
  if (row == N) return 1;
  int count = 0;
  for (int column = 0; column < N; column++)
    if (is_safe(row, column)) { columns[row] = column; count += solutions(row + 1); }
  return count;
}
int main(void) {
  int total = 0;
  for (int round = 0; round < 3; round++) total += solutions(0);
  printf("%d\n", total);
}
