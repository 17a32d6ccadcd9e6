// An inner loop with more paths than can be listed is known by the way in which it moves each variable.
#define FIVE(x) x x x x x
#define ESCAPES(s, i) FIVE(if (s[i] == '\\') i++; if (s[i] == '%') i += 2; if (s[i] == '&') i += 3;)

void words(const char *s, int n) {
  for (int i = 0; i < n;) { // want terminates: n - i
    while (i < n) { // want terminates: n - i
      ESCAPES(s, i)
      i++;
    }
  }
}

void may_not_enter(const char *s, int n, int limit) {
  for (int i = 0; i < n;) { // want not terminates
    while (i < limit) { // want terminates: limit - i
      ESCAPES(s, i)
      i++;
    }
  }
}

void backs_up(const char *s, int n) {
  for (int i = 0; i < n; i++) { // want not terminates
    for (int tries = 0; tries < 2; tries++) { // want terminates: 2 - tries
      ESCAPES(s, i)
      if (s[i] == '\b') i--;
    }
  }
}
