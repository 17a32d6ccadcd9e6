// A state machine ends when each cycle of its states moves on.
enum { START, WORD, NUMBER, STRING, ESCAPE, COMMENT, FLUSH, SIGN };

// AFTER_SIGN and ON_HASH are the two steps in which the machines below differ.
#define STEP(AFTER_SIGN, ON_HASH)                                                \
  switch (state) {                                                               \
  case START:                                                                    \
    if (s[i] == '"') state = STRING, i++;                                        \
    else if (s[i] == '#') ON_HASH;                                               \
    else if (s[i] == '-' || s[i] == '+') state = SIGN, i++;                      \
    else if (s[i] >= '0' && s[i] <= '9') state = NUMBER, i++;                    \
    else state = WORD, i++;                                                      \
    break;                                                                       \
  case WORD: if (s[i] >= 'a' && s[i] <= 'z') i++; else state = FLUSH; break;     \
  case NUMBER: if (s[i] >= '0' && s[i] <= '9') i++; else state = WORD; break;    \
  case STRING: state = s[i] == '\\' ? ESCAPE : s[i] == '"' ? FLUSH : STRING, i++; break; \
  case ESCAPE: state = STRING, i++; break;                                       \
  case COMMENT: if (s[i] == '\n') state = START; i++; break;                     \
  case FLUSH: state = START; break;                                              \
  case SIGN: AFTER_SIGN; break;                                                  \
  }

void tokens(const char *s, int n) {
  for (int state = START, i = 0; i < n;) STEP(state = NUMBER, state = COMMENT) // want terminates
}

void cycle_that_stays(const char *s, int n) {
  for (int state = START, i = 0; i < n;) STEP(state = NUMBER, state = SIGN) // want not terminates
}

void cycle_that_backs_up(const char *s, int n) {
  for (int state = START, i = 0; i < n;) STEP((state = NUMBER, i--), state = COMMENT) // want not terminates
}

void state_without_a_case(const char *s, int n, int state) {
  for (int i = 0; i < n;) STEP(state = NUMBER, state = COMMENT) // want not terminates
}
