// In a file that starts a thread, a call that waits for input may get it from that thread, and then sees its writes.
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

static int pending, ask[2], done[2];

static void *worker(void *unused) {
  char c;
  read(ask[0], &c, 1);
  pending++;
  write(done[1], &c, 1);
  return 0;
}

void start(pthread_t *t) { pthread_create(t, 0, worker, 0); }

void reads(char c) {
  while (pending > 0) { pending--; read(done[0], &c, 1); } // want unknown: conditional
}

void gets_characters(void) {
  while (pending > 0) { pending--; getchar(); } // want unknown: conditional
}

void counts_a_local(int n, char c) {
  while (n > 0) { n--; read(done[0], &c, 1); } // want terminates: n
}
