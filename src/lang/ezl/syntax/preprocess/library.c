/* The library's functions that are best written in C. They are compiled with a program that uses them. */

/* A merge sort, as glibc's is, so equal elements keep their order. */
void qsort(void *base, unsigned long count, unsigned long size, int (*compare)(const void *, const void *)) {
  if (count < 2) return;
  char *left = base, *middle = left + count / 2 * size, *right = middle, *end = left + count * size;
  qsort(left, count / 2, size, compare);
  qsort(right, count - count / 2, size, compare);
  char merged[count * size], *next = merged;
  for (; left < middle && right < end; next += size) {
    if (compare(left, right) <= 0) {
      __builtin_memcpy(next, left, size);
      left += size;
    } else {
      __builtin_memcpy(next, right, size);
      right += size;
    }
  }
  __builtin_memcpy(next, left, middle - left);
  __builtin_memcpy(base, merged, right - (char *) base);
}

void *bsearch(const void *key, const void *base, unsigned long count, unsigned long size,
              int (*compare)(const void *, const void *)) {
  for (unsigned long low = 0, high = count; low < high;) {
    unsigned long middle = (low + high) / 2;
    char *element = (char *) base + middle * size;
    int order = compare(key, element);
    if (order == 0) return element;
    if (order < 0) high = middle; else low = middle + 1;
  }
  return 0;
}

long getline(char **line, unsigned long *room, void *stream) {
  long length = 0;
  if (!*line) *line = __builtin_malloc(*room = 120);
  for (int byte = 0; byte != '\n' && (byte = __builtin_fgetc(stream)) >= 0;) {
    if (length + 2 > *room) *line = __builtin_realloc(*line, *room = 2 * (length + 1));
    (*line)[length++] = byte;
    (*line)[length] = 0;
  }
  return length ? length : -1;
}

char *strtok_r(char *text, const char *separators, char **rest) {
  if (!text) text = *rest;
  text += __builtin_strspn(text, separators);
  *rest = text + __builtin_strcspn(text, separators);
  if (*rest == text) return 0;
  if (**rest) *(*rest)++ = 0;
  return text;
}
