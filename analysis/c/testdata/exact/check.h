// A function named `check_...` returns 0, or the line of the first check that fails. It must do so both compiled and interpreted.
#define CHECK(condition) do { if (!(condition)) return __LINE__; } while (0)
#define IS(e, type) __builtin_types_compatible_p(__typeof__(e), type)

static int same(const char *a, const char *b) {
  while (*a && *a == *b) a++, b++;
  return *a == *b;
}
