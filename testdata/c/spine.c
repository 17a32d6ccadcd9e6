// A recursion that is too large for the ladder is judged by the code that every way to its calls passes.
unsigned operand(void);

#define TEN(x) x x x x x x x x x x
#define DECODE(offset) TEN(TEN(if (operand()) offset = offset * 3 + operand();))

void nested(unsigned size, unsigned offset, int depth) { // want terminates
  if (depth >= 20) return;
  DECODE(offset)
  if (offset == 0 || offset > size) return;
  if (operand()) nested(size - offset, 0, 0);
  else nested(size, offset, depth + 1);
}

void offset_may_be_zero(unsigned size, unsigned offset) { // want not terminates
  DECODE(offset)
  if (offset > size) return;
  offset_may_be_zero(size - offset, 1);
}

void offset_changes_after_its_test(unsigned size, unsigned offset) { // want not terminates
  if (offset == 0) return;
  DECODE(offset)
  if (offset > size) return;
  offset_changes_after_its_test(size - offset, 1);
}
