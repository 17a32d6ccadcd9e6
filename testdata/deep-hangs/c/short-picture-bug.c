/* At the end of the file EOF is taken for a run. The loop is in a static function, whose caller
   has read a header and allocated, and it has an inner loop that stores bytes. */
#include <stdio.h>
#include <stdlib.h>

static int unpack(FILE *in, unsigned char *dots, unsigned wide, unsigned rows) {
  unsigned row = 0, col = 0;
  while (row < rows) { // want nonterminating
    int run = getc(in);
    if (run == 0) {
      row++, col = 0;
      continue;
    }
    int shade = getc(in);
    for (; run > 0 && col < wide; run--) dots[row * wide + col++] = shade; // want terminates
  }
  return 0;
}

int load(const char *path) {
  FILE *in = fopen(path, "rb");
  if (!in) return -1;
  unsigned char head[2];
  int status = -1;
  if (fread(head, 1, 2, in) == 2) {
    unsigned char *dots = calloc(head[0] + 1, head[1] + 1);
    if (dots) status = unpack(in, dots, head[0], head[1]);
    free(dots);
  }
  fclose(in);
  return status;
}
