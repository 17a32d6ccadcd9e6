/* The code opens no real file by its path. */
static int lariat_open(const char *path);
int __wrap_open(const char *path, int flags, ...) { return lariat_open(path); }
int __wrap_open64(const char *path, int flags, ...) { return lariat_open(path); }
void *__wrap_fopen(const char *path, const char *mode) { return lariat_stream(lariat_open(path)); }
void *__wrap_fopen64(const char *path, const char *mode) { return lariat_stream(lariat_open(path)); }
