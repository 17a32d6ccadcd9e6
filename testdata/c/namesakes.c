// A function is the library's only if it has the library's name and type.
typedef unsigned char u8;

u8 getchar(void);
void putc(char c);
unsigned rand(void);
void logf(const char *format, ...);
int abs(int n);
int busy;

void register_is_read(void *port) {
  while (read64(port, 0, 8) > 0) {} // want unknown: unsupported
}

void name_is_decorated(int port, char *to) {
  while (read_unlocked(port, to, 1) > 0) {} // want unknown: unsupported
}

void arguments_are_too_few(int port) {
  while (read(port) > 0) {} // want unknown: unsupported
}

void argument_is_text(void) {
  for (busy = 9; busy > 0; busy--) log("tick"); // want unknown: conditional
}

void result_differs(void) {
  while (getchar() != 'q') {} // want unknown: unsupported
}

void range_differs(void) {
  while (rand() > 0x7fffffff) {} // want unknown: unsupported
}

void parameters_differ(void) {
  for (busy = 9; busy > 0; busy--) putc('.'); // want unknown: conditional
}

void suffix_misleads(void) {
  for (busy = 9; busy > 0; busy--) logf("tick"); // want unknown: conditional
}

void type_fits(int n) {
  while (abs(n) < 0) {} // want terminates
}

int isfinite(void);

void macro_of_the_library(void) {
  int first = isfinite();
  while (isfinite() != first) {} // want unknown: unsupported
}

struct uart { int waiting; };
int getc(struct uart *port);
int fgetc(void *context);

void stream_is_an_own_struct(struct uart *port) {
  while (getc(port) != '\n') {} // want unknown: unsupported
}

void own_struct_is_drained(struct uart *port) {
  while (port->waiting > 0) getc(port); // want unknown: unsupported
}

void stream_is_untyped(void *context) {
  while (fgetc(context) != '\n') {} // want unknown: unsupported
}
