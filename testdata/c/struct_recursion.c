// Each call has its own copy of a struct that is passed by value.

struct count { int left; };

void stale_copy(struct count c) { // want nonterminating
  if (c.left <= 0) return;
  struct count before = c;
  c.left--;
  stale_copy(before);
}

void stale_in_turn(struct count c);

void hands_on(struct count c) { // want not terminates
  if (c.left <= 0) return;
  struct count before = c;
  c.left--;
  stale_in_turn(before);
}

void stale_in_turn(struct count c) { hands_on(c); } // want not terminates
