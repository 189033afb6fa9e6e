#include <stdio.h>
#include <stdlib.h>
struct node { int key; struct node *next; } *front, *rear;
void enqueue(int key) {
  struct node *n = malloc(sizeof *n);
  n->key = key;
  n->next = NULL;
  if (front == NULL) front = n; else rear->next = n;
  rear = n;
}
int dequeue(void) {
  struct node *n = front;
  int key = n->key;
  front = n->next;
  free(n);
  return key;
}
int main(void) {
  long sum = 0;
  for (int i = 0; i < 1000; i++) enqueue(i);
  for (int i = 0; i < 1500000; i++) { int key = dequeue(); sum += key; enqueue((key * 31 + i) % 1000); }
  while (front) dequeue();
  printf("%ld\n", sum);
}
