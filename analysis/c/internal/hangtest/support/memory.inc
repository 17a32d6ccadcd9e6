#define LARIAT_SET(object, offset, type, value) \
  do { type lariat_value = value; __builtin_memcpy((char *)(object) + (offset), &lariat_value, sizeof lariat_value); } while (0)

/* This gives zeroed bytes, with some more before them. */
static void *lariat_new(long before, long size) {
  before = (before + 15) / 16 * 16;
  return (char *)__builtin_calloc(before + size, 1) + before;
}
