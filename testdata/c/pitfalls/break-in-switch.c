// break leaves the switch, not the loop.
void f(int k) {
  while (k > 0) { // want nonterminating
    switch (k) {
    case 1: break;
    default: k--;
    }
  }
}
