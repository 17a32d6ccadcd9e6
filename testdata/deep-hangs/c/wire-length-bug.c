/* The step is a big-endian field, read through a cast and ntohs. */
#include <arpa/inet.h>
#include <stdint.h>

int count_fields(const unsigned char *msg, unsigned size) {
  const unsigned char *at = msg, *stop = msg + size;
  int fields = 0;
  while (stop - at >= 2) { // want nonterminating
    int span = ntohs(*(const uint16_t *)at);
    if (span > stop - at) return -1;
    fields = 1;
    at += span;
  }
  return fields;
}
