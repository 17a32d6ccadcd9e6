// Proofs that only count to the end of a 64-bit type.
#include <stddef.h>
#include <stdint.h>

int visit(size_t);
size_t limit(void);
struct list { size_t count; int *items; };

void wrong_way(size_t n, size_t low) {
  for (size_t i = n; i > 0; i++) visit(i); /* want wraparound */ // want terminates
  for (size_t i = n; i > low; i++) visit(i); /* want wraparound */ // want terminates
  while (n++) visit(0); /* want wraparound */ // want terminates
}

void wrong_way_with_a_break(void) {
  for (size_t i = 1;; i++) /* want wraparound */ // want terminates
    if (i == 0) break;
}

static void push(struct list *l) { l->items[l->count++] = 1; }

void feeds_itself(struct list *l) {
  for (size_t i = 0; i < l->count; i++) push(l); /* want wraparound */ // want terminates: SIZE_MAX - i
}

void queue(void) {
  size_t head = 0, tail = 1;
  while (head < tail) /* want wraparound */ // want terminates: SIZE_MAX - head
    if (visit(head++)) tail++;
}

// Nothing in these suggests a mistake.
void bound_is_only_unknown(struct list *l) {
  for (size_t i = 0; i < l->count; i++) visit(i); // want terminates: SIZE_MAX - i
  for (size_t i = 0; i < limit(); i++) visit(i); // want terminates: SIZE_MAX - i
}

void means_to_wrap(size_t n, uint64_t bit) {
  for (size_t i = n - 1; i < n; i--) visit(i); // want terminates
  for (size_t i = 0; i < SIZE_MAX && visit(i); i++) {} // want terminates
  while (bit) bit <<= 1; // want terminates
}

void narrow(uint8_t n) {
  for (uint8_t i = n; i > 0; i++) visit(i); // want terminates
}

void bound_does_not_run_ahead(struct list *l, size_t n, int d) {
  for (size_t i = 0; i < l->count; i++) { l->count += -1; visit(i); } // want terminates
  for (size_t i = 0; i < l->count; i++) { l->count++; visit(i); l->count--; } // want terminates
  for (size_t i = 0; i < n; i++) if (d < 0) n += d; // want terminates
  for (size_t i = 0; i < n; i++) if (n < 100 && visit(i)) n++; // want terminates
  for (size_t i = 0; i < n; i++) if (!d) { n++; d = 1; } // want terminates
  for (size_t i = 1; i > 0 && i < l->count; i++) visit(i); // want terminates
}

void another_exit_follows_the_counter(size_t n) {
  for (size_t i = n; i > 0; i++) // want terminates
    if (i % 8 == 0) break;
}
