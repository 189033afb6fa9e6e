#include <stdio.h>
void swap(int *a, int *b) { int held = *a; *a = *b; *b = held; }
int gcd(int a, int b) {
  while (b != 0) { a %= b; swap(&a, &b); }
  return a;
}
int main(void) {
  int coprime = 0;
  for (int a = 1; a <= 900; a++)
    for (int b = 1; b <= 900; b++) coprime += gcd(a, b) == 1;
  printf("%d\n", coprime);
}
