// What looks like a call is an assignment.
#define back(v) ((v)--)
void f(void) {
  for (int i = 0; i < 10; i++) back(i); // want nonterminating
}
