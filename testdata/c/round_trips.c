// Conversions and masks that come to something plainer.
#include <stddef.h>

void through_an_unsigned_type_and_back(const char *s, long at, long end) {
  while (at <= end) { // want terminates
    const char *next = s + at + 1;
    at = (long)(size_t)(next - s);
  }
}

void through_a_narrower_one(long at, long end) {
  while (at <= end) at = (long)(unsigned)(at + 1); // want not terminates
}

void back_to_a_narrower_one(long at, long end) {
  while (at <= end) at = (int)(size_t)(at + 1); // want not terminates
}

void changed_on_the_way(long at, long end) {
  while (at <= end) at = (long)((size_t)(at + 1) - 1); // want not terminates
}

void until_a_field_is_full(unsigned status) {
  while ((status & 0xf00) != 0xf00) status += 256; // want terminates
}

void while_a_field_is_full(unsigned status) {
  while ((status & 0xf00) == 0xf00) status ^= 0x1000; // want nonterminating
}
