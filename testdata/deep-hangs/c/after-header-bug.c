/* The two bytes that matter differ, lie after a header of 6, and are checked against a stored end. */
struct capture { const unsigned char *end; };

int last_tag(const struct capture *cap, const unsigned char *frame) {
  const unsigned char *at = frame + 6;
  int tag = 0;
  while (cap->end - at >= 2 && at[0] != 0) { // want nonterminating
    if (at[1] > cap->end - at) return -1;
    tag = at[0];
    at += at[1];
  }
  return tag;
}
