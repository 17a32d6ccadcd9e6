// Jumps, short circuits and scopes.

void break_leaves_one_loop(void) {
  for (;;) // want nonterminating
    for (;;) break; // want terminates
}

void continue_runs_the_step(int n) {
  for (int i = 0; i < n; i++) continue; // want terminates: n - i
}

void continue_runs_the_test(int n) {
  do { n--; continue; } while (n > 0); // want terminates
}

void continue_in_a_switch(int n) {
  while (n > 0) { // want nonterminating
    switch (n) { case 2: continue; }
    n--;
  }
}

void falls_through(int n) {
  while (n > 0) { // want terminates
    switch (n) {
    case 1: n++;
    default: n -= 2;
    }
  }
}

void default_comes_first(int n) {
  while (n > 0) { // want nonterminating
    switch (n) {
    default: n--; break;
    case 5: break;
    }
  }
}

void duffs_device(int count) {
  int n = (count + 3) / 4;
  switch (count % 4) {
  case 0: do { // want terminates
  case 3: case 2: case 1:;
    } while (--n > 0);
  }
}

void goto_counts(int n) {
again: // want terminates
  if (n-- > 0) goto again;
}

void goto_leaves(int n) {
  for (;;) if (n++ > 9) goto done; // want terminates
done:;
}

void goto_enters(void) {
  int i = 5;
  goto inside;
  for (i = 0; i != 3; i++) { // want not terminates
  inside:;
  }
}

void short_circuit_skips_the_step(int a, int n) {
  while (a || n-- > 0) {} // want nonterminating
}

void short_circuit_takes_the_step(int a, int n) {
  while (a && n-- > 0) {} // want terminates
}

void one_arm_steps(int a, int n) {
  while (n > 0) a ? n-- : 0; // want nonterminating
}

void comma(int n) {
  while (n--, n > 0) {} // want terminates
}

void sizeof_does_not_evaluate(int n) {
  while (n > 0) (void)sizeof(n--); // want nonterminating
}

void array_size_does(int n) {
  while (n > 0) { char buffer[n--]; } // want terminates
}

void inner_loop_shadows(int n) {
  for (int i = 0; i < n; i++) // want terminates: n - i
    for (int i = 9; i > 0; i--) {} // want terminates: i
}

void inner_loop_reuses(void) {
  int i;
  for (i = 0; i < 10; i++) // want nonterminating
    for (i = 0; i < 5; i++) {} // want terminates
}

void uninitialised(void) {
  int i;
  while (i != 0) {} /* no repro */ // want nonterminating
}

void statement_expression(int n) {
  while (({ int m = n--; m > 0; })) {} // want terminates
}

void negates_before_the_step(int n) {
  while (-n-- < 0) {} // want terminates
}

int old_style(n) int n; {
  while (n > 0) n--; // want terminates: n
  return n;
}

void größe(int zähler) {
  while (zähler > 0) zähler--; // want terminates: zähler
}
