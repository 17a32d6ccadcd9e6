// Runs random functions for the differential test. Each line of input is a
// function's index, whether p points at s->n, and the inputs. Each line of
// output is a state at a loop head, or the outcome of a run.
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OBSERVED = 9, MOST_LOOPS = 64, SHOWN = 30, FUEL = 140000 };

static sigjmp_buf finish;
static long heads;
static unsigned long reached;
// Brent's cycle detection, for the present stay in each loop.
static struct { __int128 state[OBSERVED]; long visits; } saved[MOST_LOOPS];

static void stop(const char *outcome, int loop) {
  printf("%s %d %lu\n", outcome, loop, reached);
  siglongjmp(finish, 1);
}

static void trapped(int signal) { stop("undefined", 0); }

static void head(int loop, __int128 *state) {
  reached |= 1ul << loop;
  if (heads++ < SHOWN) {
    printf("head %d", loop);
    for (int i = 0; i < OBSERVED; i++)
      printf(state[i] < 0 ? " %ld" : " %lu", (long)state[i]);
    printf("\n");
  }
  long visits = saved[loop].visits++;
  if (visits > 0 && !memcmp(saved[loop].state, state, sizeof saved[loop].state)) stop("repeats", loop);
  if ((visits & (visits - 1)) == 0) memcpy(saved[loop].state, state, sizeof saved[loop].state);
  if (heads > FUEL) stop("tired", loop);
}

#define ENTER(k) saved[k].visits = 0;
#define HEAD(k) head(k, (__int128[]){a, b, c, g, s->n, s->m, d, e, *p}),

static void run(int function, int aliased, unsigned long *in);

int main(void) {
  signal(SIGILL, trapped);
  signal(SIGFPE, trapped);
  signal(SIGTRAP, trapped);
  int function, aliased;
  unsigned long in[7];
  while (scanf("%d %d %lu %lu %lu %lu %lu %lu %lu", &function, &aliased, in, in + 1, in + 2, in + 3, in + 4, in + 5, in + 6) == 9) {
    if (sigsetjmp(finish, 1)) continue;
    heads = reached = 0;
    run(function, aliased, in);
    stop("returns", 0);
  }
}
