#include <stdio.h>
#include <stdlib.h>
typedef struct node { int key; struct node *left, *right; } Node;
Node *insert(Node *at, int key) {
  if (at == NULL) {
    at = malloc(sizeof(Node));
    at->key = key;
    at->left = at->right = NULL;
  } else if (key < at->key) at->left = insert(at->left, key);
  else at->right = insert(at->right, key);
  return at;
}
int height(Node *at) {
  if (at == NULL) return 0;
  int left = height(at->left), right = height(at->right);
  return 1 + (left > right ? left : right);
}
void release(Node *at) {
  if (at) { release(at->left); release(at->right); free(at); }
}
int main(void) {
  int total = 0;
  for (int round = 1; round <= 20; round++) {
    Node *root = NULL;
    for (int i = 0, key = round; i < 10000; i++) root = insert(root, key = (key * 75 + 74) % 65537);
    total += height(root);
    release(root);
  }
  printf("%d\n", total);
}
