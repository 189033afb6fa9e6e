// Builds a list, and frees it.
#include <stdio.h>
#include <stdlib.h>

typedef struct node {
  int key;
  struct node *next;
} Node;

Node *push(Node *rest, int key) {
  Node *n = malloc(sizeof *n);
  n->key = key;
  n->next = rest;
  return n;
}

int main(void) {
  Node *head = NULL;
  for (int k = 1; k <= 3; k++)
    head = push(head, k * k);
  while (head != NULL) {
    Node *next = head->next;
    printf("%d\n", head->key);
    free(head);
    head = next;
  }
  return 0;
}
