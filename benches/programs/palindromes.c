#include <stdio.h>
#include <string.h>
int main(void) {
  char text[16], reversed[16];
  int found = 0, sevens = 0;
  for (int n = 0; n < 400000; n++) {
    sprintf(text, "%d", n);
    int length = strlen(text);
    for (int i = 0; i < strlen(text); i++) {
      reversed[length - 1 - i] = text[i];
      if (text[i] == '7') sevens++;
    }
    reversed[length] = '\0';
    if (strcmp(text, reversed) == 0) found++;
  }
  printf("%d %d\n", found, sevens);
}
