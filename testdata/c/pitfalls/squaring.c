// x grows, because it is at least 2.
void f(int x, int y) {
  if (y > 46340) return;
  while (x > 1 && x < y) x *= x; // want terminates
}
