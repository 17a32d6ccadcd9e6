package calls

// counters is the C that goes before a program, and defines its markers.
const counters = `#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

enum { RETURNS, ENDLESS, UNFINISHED, OVERFLOWS, SITES = 32, STEPS_PER_COUNT = 200, LARGE = 100 };
static sigjmp_buf stop;
static long limit, steps, depth[SITES];
static unsigned reached, reentered, stuck;
static int began_large[SITES], grew;

// A loop or recursion that begins with large values may be long rather than endless.
static int large(long x) { return labs(x) > LARGE; }
#define IS_LARGE (large(i) || large(a) || large(b) || large(g) || large(fuel) || large(p->at) || large(p->end) || large(p->step) || large(shared.at) || large(shared.end))

static void step(int site) {
  reached |= 1u << site;
  if (++steps > STEPS_PER_COUNT * limit) siglongjmp(stop, UNFINISHED);
}

static void head(int site, long iterations, int was_large, int is_large) {
  step(site);
  if (iterations <= limit) return;
  grew = is_large, stuck = !was_large << site;
  siglongjmp(stop, stuck ? ENDLESS : UNFINISHED);
}

static int called(int site, int is_large) {
  step(site);
  if (depth[site]++) reentered |= 1u << site;
  else began_large[site] = is_large;
  if (depth[site] <= limit) return site;
  grew = is_large;
  // In a mutual recursion, one function gets to the limit first.
  for (int f = 0; f < SITES; f++) stuck |= (depth[f] > limit / 4 && !began_large[f]) << f;
  siglongjmp(stop, stuck ? ENDLESS : UNFINISHED);
}

static void left(int *site) { depth[*site]--; }

#define CALLED(k) int frame __attribute__((cleanup(left))) = called(k, IS_LARGE);
#define ENTER(k) long iterations##k = 0; int was_large##k = IS_LARGE;
#define HEAD(k) head(k, ++iterations##k, was_large##k, IS_LARGE),
`

// driver is the C that goes after a program and its function "start". It makes the runs that its input asks for.
const driver = `
static void trapped(int signal) { siglongjmp(stop, OVERFLOWS); }

static void *serve(void *unused) {
  static const char *outcomes[] = {"returns", "endless", "unfinished", "overflows"};
  const struct cursor first_shared = shared;
  const int first_g = g, first_fuel = fuel;
  int function, inputs;
  while (scanf("%d %d %ld", &function, &inputs, &limit) == 3) {
    shared = first_shared, g = first_g, fuel = first_fuel;
    steps = reached = reentered = stuck = grew = 0;
    for (int f = 0; f < SITES; f++) depth[f] = 0;
    int outcome = sigsetjmp(stop, 1);
    if (outcome == RETURNS) start(function, inputs);
    printf("%s %u %u %u %d\n", outcomes[outcome], reached, reentered, stuck, grew);
  }
  return NULL;
}

int main(void) {
  // Which signal a trap raises depends on the processor.
  struct sigaction action = {.sa_handler = trapped};
  sigaction(SIGILL, &action, NULL), sigaction(SIGTRAP, &action, NULL);
  // Deep recursion needs more than the usual stack.
  pthread_attr_t roomy;
  pthread_t thread;
  return pthread_attr_init(&roomy) || pthread_attr_setstacksize(&roomy, 256 << 20) ||
         pthread_create(&thread, &roomy, serve, NULL) || pthread_join(thread, NULL);
}
`
