/* The stuck state is reached only after two rounds, and the cursor is behind a pointer. */
#include <ctype.h>

int read_spans(const char **text) {
  enum { FROM, DASH, TO } want = FROM;
  unsigned char low = 0;
  for (;;) { // want nonterminating
    unsigned char c = **text;
    if (!c) return 0;
    switch (want) {
    case FROM:
      if (!isalpha(c)) return -1;
      low = c, want = DASH, ++*text;
      break;
    case DASH:
      if (c != '-') return -1;
      want = TO, ++*text;
      break;
    case TO:
      if (c >= low) want = FROM, ++*text;
      break;
    }
  }
}
