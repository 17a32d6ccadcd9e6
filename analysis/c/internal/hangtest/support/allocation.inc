/* The linker sends the code's calls of `malloc` to `__wrap_malloc`, and so on. */
int *lariat_errno(void) __asm__("__errno_location");
void *__real_malloc(unsigned long), *__real_calloc(unsigned long, unsigned long), *__real_realloc(void *, unsigned long);
void *__real_reallocarray(void *, unsigned long, unsigned long), *__real_strdup(const char *), *__real_strndup(const char *, unsigned long);

static int lariat_has_memory(void) {
  enum { LARIAT_ENOMEM = 12 };
  if (lariat_allocations_left == 0) return *lariat_errno() = LARIAT_ENOMEM, 0;
  if (lariat_allocations_left > 0) lariat_allocations_left--;
  return 1;
}
void *__wrap_malloc(unsigned long size) { return lariat_has_memory() ? __real_malloc(size) : 0; }
void *__wrap_calloc(unsigned long count, unsigned long size) { return lariat_has_memory() ? __real_calloc(count, size) : 0; }
void *__wrap_realloc(void *old, unsigned long size) { return (old && !size) || lariat_has_memory() ? __real_realloc(old, size) : 0; }
void *__wrap_reallocarray(void *old, unsigned long count, unsigned long size) { return lariat_has_memory() ? __real_reallocarray(old, count, size) : 0; }
void *__wrap_strdup(const char *text) { return lariat_has_memory() ? __real_strdup(text) : 0; }
void *__wrap_strndup(const char *text, unsigned long most) { return lariat_has_memory() ? __real_strndup(text, most) : 0; }
