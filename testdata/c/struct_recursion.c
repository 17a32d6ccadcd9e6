// Each call has its own copy of a struct that is passed by value.

struct count { int left; };

void stale_copy(struct count c) { // want nonterminating
  if (c.left <= 0) return;
  struct count before = c;
  c.left--;
  stale_copy(before);
}
