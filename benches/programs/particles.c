#include <math.h>
#include <stdio.h>
typedef struct { double x, y; } Vector;
typedef struct { Vector at, speed; } Particle;
Vector add(Vector a, Vector b) { Vector sum = {a.x + b.x, a.y + b.y}; return sum; }
Vector scale(Vector a, double by) { a.x *= by; a.y *= by; return a; }
void pull(Particle *p) {
  double distance = sqrt(p->at.x * p->at.x + p->at.y * p->at.y);
  p->speed = add(p->speed, scale(p->at, -0.01 / (distance * distance * distance)));
  p->at = add(p->at, scale(p->speed, 0.01));
}
int main(void) {
  Particle all[100];
  for (int i = 0; i < 100; i++) all[i] = (Particle) {{1 + i * 0.01, 0}, {0, 1}};
  for (int step = 0; step < 3000; step++)
    for (int i = 0; i < 100; i++) pull(&all[i]);
  printf("%.6f\n", all[50].at.x);
}
