// A static variable may be written although no assignment has its name as the target.

static int by_assembly __attribute__((used)) = 1;
static int by_part = 1;

void stop(void) {
  __asm__("movl $0, by_assembly(%rip)");
  __real__ by_part = 0;
}

void count(void) {
  for (int i = 0; i < 10; i += by_assembly) {} // want not terminates
}

void count_again(void) {
  for (int i = 0; i < 10; i += by_part) {} // want not terminates
}

void count_by_a_static_local(void) {
  static int step __asm__("local_step") __attribute__((used)) = 1;
  __asm__ volatile("movl $0, local_step(%%rip)" ::: "memory");
  for (int i = 0; i < 10; i += step) {} // want not terminates
}
