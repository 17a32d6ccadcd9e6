// A constructor, or a handler that is the library's own function, may end a run.
#include <signal.h>
#include <unistd.h>

__attribute__((constructor)) static void watchdog(void) { alarm(1); }

int main(void) {
  for (;;) {} // want not nonterminating
}

void handler_is_exit(void) {
  struct sigaction action = {.sa_handler = _exit};
  sigaction(SIGCHLD, &action, NULL);
  for (;;) {} // want not nonterminating
}
