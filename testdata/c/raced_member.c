// A member that a thread writes may change at any time, as a global may.
#include <pthread.h>
#include <unistd.h>

struct job { int is_done; };

static void *work(void *argument) {
  struct job *job = argument;
  job->is_done = 1;
  return 0;
}

void start(struct job *job, pthread_t *thread) { pthread_create(thread, 0, work, job); }

void await(struct job *job) {
  while (!job->is_done) usleep(1); // want not nonterminating
}
