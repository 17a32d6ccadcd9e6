/* The iterator and the filter are in menu.c. */
#include "menu.h"

int any_shown(struct menu *m) {
  int shown = 0;
  struct entry *e = menu_top(m);
  while (e) { // want nonterminating
    if (!entry_wanted(e)) {
      continue;
    }
    shown = 1;
    e = menu_after(e);
  }
  return shown;
}
