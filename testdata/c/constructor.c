// A constructor that crashes keeps every run from `main`.
static int *setting;

__attribute__((constructor)) static void set_up(void) { *setting = 1; }

int main(void) {
  for (;;) {} // want not nonterminating
}
