/* A read that fails, as on a directory, gives NULL while feof stays false. */
#include <stdio.h>

int has_comment(FILE *in) {
  char piece[80];
  int seen = 0;
  while (!feof(in)) { // want nonterminating
    if (fgets(piece, sizeof piece, in)) seen |= piece[0] == '#';
  }
  return seen;
}
