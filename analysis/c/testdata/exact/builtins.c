#include "check.h"

int check_bits(void) {
  static const unsigned short swapped = __builtin_bswap16(0x1234);
  static const int zeros = __builtin_clzll(5);
  int minus = -4, zero = 0;
  CHECK(swapped == 0x3412 && zeros == 61 && __builtin_ffs(zero) == 0 && __builtin_ffs(minus) == 3);
  CHECK(__builtin_clrsb(-4) == 8 * sizeof(int) - 3 && __builtin_popcountll(minus) == 62);
  return 0;
}

int check_overflow(void) {
  long long least = -9223372036854775807LL - 1, wide;
  unsigned long long most = -1, huge;
  unsigned char byte;
  CHECK(__builtin_add_overflow(200, 100, &byte) && byte == 44 && !__builtin_sub_overflow(most, most - 3, &byte));
  CHECK(__builtin_smulll_overflow(least, -1, &wide) && !__builtin_mul_overflow(least, -1, &huge) && huge == 1ULL << 63);
  CHECK(!__builtin_mul_overflow(least, 0, &byte) && __builtin_uaddll_overflow(most, 1, &huge) && huge == 0);
  return 0;
}

__SIZE_TYPE__ strlen(const char *);

int check_questions(void) {
  static const int length = strlen("ab" "c");
  CHECK(length == 3);
  int n = 1;
  CHECK(__builtin_constant_p(3 * 4) && !__builtin_constant_p(n++) && n == 1);
  CHECK(sizeof __builtin_choose_expr(0, 'a', (char)1) == 1 && __builtin_strlen("abc") == 3);
  int *volatile lost = &n;
  CHECK(__builtin_object_size(lost, 0) == (__SIZE_TYPE__)-1 && __builtin_object_size(lost, 2) == 0);
  return 0;
}

int check_floats(void) {
  double nan = __builtin_nan(""), low = -__builtin_huge_val(), zero = -0.0;
  float tiny = 1e-40f;
  CHECK(nan != nan && !(nan < 1) && !(nan >= 1) && nan && !zero && __builtin_isnan(nan) && !__builtin_isfinite(nan));
  CHECK(__builtin_isinf_sign(low) == -1 && __builtin_signbit(zero) && __builtin_fabs(low) == __builtin_inff());
  CHECK(__builtin_fpclassify(1, 2, 3, 4, 5, tiny) == 4 && __builtin_fpclassify(1, 2, 3, 4, 5, zero) == 5 && __builtin_isnormal(1.0));
  CHECK(__builtin_isunordered(nan, 1.0) && __builtin_islessgreater(low, zero) && __builtin_isless(low, zero) && (int)-2.9 == -2);
  return 0;
}

int check_atomics(void) {
  int n = 5, expected = 1, items[3], *p = items;
  _Atomic int counter = 1;
  char flag = 0;
  CHECK(__sync_fetch_and_add(&n, 2) == 5 && __sync_sub_and_fetch(&n, 1) == 6 && __atomic_nand_fetch(&n, 3, __ATOMIC_RELAXED) == ~2);
  __atomic_store_n(&n, 7, __ATOMIC_RELEASE);
  CHECK(!__atomic_compare_exchange_n(&n, &expected, 8, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) && expected == 7);
  CHECK(__sync_bool_compare_and_swap(&n, 7, 9) && __sync_val_compare_and_swap(&n, 0, 1) == 9);
  CHECK(__atomic_exchange_n(&n, 3, __ATOMIC_SEQ_CST) == 9 && __atomic_load_n(&n, __ATOMIC_ACQUIRE) == 3);
  CHECK(__atomic_add_fetch(&p, sizeof(int), __ATOMIC_RELAXED) == items + 1);
  CHECK(!__atomic_test_and_set(&flag, __ATOMIC_SEQ_CST) && __atomic_test_and_set(&flag, __ATOMIC_SEQ_CST));
  __sync_synchronize();
  CHECK(counter++ == 1 && (counter += 2) == 4);
  return 0;
}
