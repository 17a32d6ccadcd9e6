/* trace, in trace.c, never sees the buffer. */
void trace(unsigned what);

void walk_options(const unsigned char *options, unsigned left) {
  trace(left);
  while (left >= 2) { // want nonterminating
    unsigned span = options[1];
    trace(options[0]);
    if (span > left) return;
    options += span;
    left -= span;
  }
}
