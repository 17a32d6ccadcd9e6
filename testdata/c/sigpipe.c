// In a file that makes a pipe, any write may raise SIGPIPE.
#include <stdio.h>
#include <unistd.h>

void closed_pipe(void) {
  int ends[2];
  pipe(ends);
  close(ends[0]);
  for (;;) write(ends[1], "x", 1); // want not nonterminating
}

void output_need_not_be_that_pipe(void) {
  for (;;) puts("y"); // want nonterminating
}

void writes_nothing(void) {
  for (;;) {} // want nonterminating
}
