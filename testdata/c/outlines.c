// A callee's two stores differ only in what they may alias.
typedef int __attribute__((may_alias)) any_int;

static void put(int depth, int *plain, any_int *view) { // want terminates: depth
  if (depth <= 0)
    return;
  *plain = 1;
  *view = 5;
  put(depth - 1, plain, view);
}

void pump(short *n, int *other, any_int *view) {
  while (*n > 0) { // want unknown: conditional
    --*n;
    put(1, other, view);
  }
}
