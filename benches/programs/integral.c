#include <math.h>
#include <stdio.h>
double f(double x) { return sqrt(1 - x * x) + 0.5 * sin(x) + pow(x, 2); }
int main(void) {
  int n = 2000000;
  double width = 1.0 / n, area = 0;
  for (int i = 0; i < n; i++) area += f((i + 0.5) * width) * width;
  printf("%.6f\n", area);
}
