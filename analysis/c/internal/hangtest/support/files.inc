/* Files are temporary ones. The linker sends the code's calls of `read` to `__wrap_read`, and so on. */
enum { LARIAT_ANY = -1, LARIAT_ENDS, LARIAT_FAILS, LARIAT_ENOENT = 2, LARIAT_EIO = 5, LARIAT_DESCRIPTORS = 1024 };
static char lariat_endings[LARIAT_DESCRIPTORS];
struct lariat_hooks { void *read, *write, *seek, *close; };
extern void *lariat_stdin __asm__("stdin");
int *lariat_errno(void) __asm__("__errno_location");
void *lariat_fopencookie(void *, const char *, struct lariat_hooks) __asm__("fopencookie");
int lariat_mkstemp(char *) __asm__("mkstemp"), lariat_unlink(const char *) __asm__("unlink"), lariat_close(int) __asm__("close");
int lariat_dup2(int, int) __asm__("dup2"), lariat_open_device(const char *, int, ...) __asm__("__open");
long lariat_write(int, const void *, long) __asm__("write"), lariat_seek(int, long, int) __asm__("lseek");
long __real_read(int, void *, long);
void *__real_fdopen(int, const char *);

static int lariat_fail(int number) { *lariat_errno() = number; return -1; }
static int lariat_fails(long descriptor) { return descriptor >= 0 && descriptor < LARIAT_DESCRIPTORS && lariat_endings[descriptor]; }

long __wrap_read(int descriptor, void *buffer, long size) {
  long count = __real_read(descriptor, buffer, size);
  return count == 0 && size > 0 && lariat_fails(descriptor) ? lariat_fail(LARIAT_EIO) : count;
}
long __wrap_recv(int descriptor, void *buffer, long size, int flags) { return __wrap_read(descriptor, buffer, size); }

static long lariat_read_hook(void *descriptor, void *buffer, long size) { return __wrap_read((long)descriptor, buffer, size); }
static int lariat_seek_hook(void *descriptor, long long *to, int from) { return (*to = lariat_seek((long)descriptor, *to, from)) < 0 ? -1 : 0; }

static void *lariat_stream(long descriptor) {
  struct lariat_hooks hooks = {(void *)lariat_read_hook, 0, (void *)lariat_seek_hook, 0};
  if (descriptor < 0) return 0;
  if (lariat_allocations_left > 0) lariat_allocations_left--;
  return lariat_fails(descriptor) ? lariat_fopencookie((void *)descriptor, "r+", hooks) : __real_fdopen(descriptor, "r+");
}
void *__wrap_fdopen(int descriptor, const char *mode) { return lariat_stream(descriptor); }

/* The file has the given bytes, and zeros up to its length. A read past that ends or fails. An empty one drops what is written. */
static int lariat_file(int wanted, const char *bytes, long given, long length, int ending) {
  char name[] = "/tmp/lariat-XXXXXX";
  int descriptor = length > 0 ? lariat_mkstemp(name) : lariat_open_device("/dev/null", 2);
  long at;
  if (descriptor < 0) __builtin_abort();
  if (length > 0) lariat_unlink(name);
  for (at = 0; at < length; at++) lariat_write(descriptor, at < given ? bytes + at : "", 1);
  lariat_seek(descriptor, 0, 0);
  if (wanted != LARIAT_ANY && wanted != descriptor) {
    lariat_dup2(descriptor, wanted);
    lariat_close(descriptor);
    descriptor = wanted;
  }
  if (descriptor < LARIAT_DESCRIPTORS) lariat_endings[descriptor] = ending;
  if (wanted == 0 && ending == LARIAT_FAILS) lariat_stdin = lariat_stream(0);
  return descriptor;
}
