/* With the descriptor as a plain argument the hang is found; here it is a member. */
#include <sys/socket.h>

struct waker { int ends[2]; };

void drain(struct waker *w) {
  char scrap[16];
  while (recv(w->ends[0], scrap, sizeof scrap, 0) >= 0) {} // want nonterminating
}
