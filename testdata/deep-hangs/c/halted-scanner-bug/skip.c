/* The step, in scanner.c, does nothing once the scanner has halted. */
#include "scanner.h"

void skip_statement(struct scanner *s) {
  while (*s->at && *s->at != ';') scanner_step(s); // want nonterminating
}
