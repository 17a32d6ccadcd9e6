// A run that the file's own handler or thread may end is not endless.
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

static int running, reloading, left, done, ready;
static struct { int stop; } state;
static sigjmp_buf out;

static void stop(int number) { running = 0; }
static void note(void) { reloading = 0, left = 9, state.stop = 1; }
static void reload(int number, siginfo_t *info, void *context) { note(); }
static void quit(int number) { _exit(1); }
static void leave(int number) { siglongjmp(out, 1); }

void flag(void) {
  signal(SIGINT, stop);
  running = 1;
  while (running) sleep(1); // want unknown: unsupported
}

void flag_by_sigaction(void) {
  struct sigaction action = {.sa_sigaction = reload};
  sigaction(SIGHUP, &action, NULL);
}

void set_elsewhere(void) {
  reloading = 1;
  while (reloading) {} // want unknown: unsupported
}

void member(void) {
  state.stop = 0;
  while (!state.stop) sleep(1); // want unknown
}

void wound_back(void) {
  for (left = 9; left > 0; left--) sleep(1); // want not terminates
}

void handler_exits(void) {
  signal(SIGTERM, quit);
  for (;;) sleep(1); // want unknown
}

void handler_is_exit(void) {
  signal(SIGTERM, exit);
  for (;;) sleep(1); // want unknown
}

void handler_jumps(void) {
  struct sigaction action;
  action.sa_handler = leave;
  sigaction(SIGINT, &action, NULL);
  for (;;) {} // want unknown
}

void timer(void) {
  struct itimerval second = {{0, 0}, {1, 0}};
  setitimer(ITIMER_REAL, &second, NULL);
  for (;;) {} // want unknown
}

void alarm_clock(void) {
  alarm(1);
  for (;;) {} // want unknown
}

static void *finish(void *unused) { sleep(1); done = 1; return NULL; }
static void *raise_flag(void *flag) { sleep(1); *(int *)flag = 1; return NULL; }
static void *end_all(void *unused) { exit(0); }

void thread_sets_a_global(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, finish, NULL);
  done = 0;
  while (!done) sleep(1); // want unknown
}

void thread_sets_a_local(void) {
  pthread_t thread;
  int seen;
  pthread_create(&thread, NULL, raise_flag, &seen);
  seen = 0;
  while (!seen) sleep(1); // want unknown
}

void thread_exits(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, end_all, NULL);
  for (;;) sleep(1); // want unknown
}

void call_later(void (*callback)(void));
static void make_ready(void) { ready = 1; }

void callback(void) {
  call_later(make_ready);
  ready = 0;
  while (!ready) usleep(10); // want unknown
}

// Nothing ends these, but a replay does not run handlers, and so cannot show that.

void handler_only_sets_a_flag(void) {
  signal(SIGINT, stop);
  for (;;) sleep(1); // want not terminates
}

void ignored(void) {
  signal(SIGPIPE, SIG_IGN);
  for (;;) {} // want not terminates
}

static void last_words(void) { _exit(0); }

void only_at_exit(int n) {
  atexit(last_words);
  while (n > 0) {} // want nonterminating
}

// A handler may write an element, or have the library fill an array.

static int credit[2];
static char command[4];

static void refill(int number) {
  credit[0] = 10;
  strcpy(command, "q");
}

void element(void) {
  signal(SIGUSR1, refill);
  while (credit[0] > 0) credit[0]--; // want unknown
}

void filled_by_the_library(void) {
  signal(SIGUSR1, refill);
  command[0] = 0;
  while (!command[0]) {} // want unknown
}

void shut_down(void);
static void leave_elsewhere(int number) { shut_down(); }

void handler_calls_another_file(void) {
  signal(SIGINT, leave_elsewhere);
  for (;;) {} // want not nonterminating
}
