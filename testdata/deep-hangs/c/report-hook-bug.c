/* The loop's test uses only locals; a hook that cannot reach them is called on each round. */
struct sink { void (*emit)(struct sink *, unsigned); };

void list_slots(struct sink *out, const unsigned char *slots, unsigned bytes) {
  if (bytes > 500) return;
  unsigned char k = 0;
  while (k < bytes) { // want nonterminating
    out->emit(out, slots[k]);
    k += 5;
  }
}
