#include <string.h>
void walk(const void *file, unsigned size) {
  const unsigned char *bytes = file;
  if (size < 8 || memcmp(bytes, "PACK", 4)) return;
  for (unsigned at = 4; at < size; at += bytes[at]) {} // want nonterminating
}
