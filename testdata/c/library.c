// What the standard lets a library function write or keep.
#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

void strtol_keeps_a_pointer(void) {
  char c = 0, *end;
  strtol(&c, &end, 10);
  for (c = 0; c < 10; c++) *end = 0; // want not terminates
}

void a_memory_stream_writes_its_length(void) {
  char *text;
  size_t len;
  FILE *f = open_memstream(&text, &len);
  for (size_t i = 0; i != len; i++) { fputc('x', f); fflush(f); } // want unknown: conditional
}

void a_memory_stream_writes_its_buffer(void) {
  char b[4] = {0};
  FILE *f = fmemopen(b, 4, "w");
  do { b[0] = 0; fseek(f, 0, SEEK_SET); fputc('a', f); fflush(f); } while (b[0]); // want not terminates
}

void a_standard_stream_does_not(int *n) {
  while (*n > 0) fprintf(stderr, "%d\n", --*n); // want terminates: *n
}

void a_format_in_pieces_counts(int *n) {
  while (*n > 0) { --*n; printf("hello%" "\156", n); } // want not terminates
}

extern int errno;

void any_call_may_set_errno(void) {
  errno = 0;
  while (errno == 0) close(-1); // want not nonterminating
}

void zero_is_no_letter_in_any_locale(void) {
  while (!isalpha(0)) setlocale(LC_ALL, ""); // want nonterminating
}

void classes_depend_on_the_locale(int c) {
  if (c < 128) return;
  int before = isalpha(c);
  while (isalpha(c) == before) setlocale(LC_ALL, ""); // want not terminates
}

void a_model_wins_over_the_macro(int c) {
  while (isspace(c) != isspace(c)) {} // want terminates
}

void write_all(int fd, char *bytes, size_t n) {
  for (size_t done = 0; done < n;) { // want terminates: n - done
    ssize_t written = write(fd, bytes + done, n - done);
    if (written <= 0) break;
    done += written;
  }
}

static int second(int value, int count) { return value; }

void a_filled_variable_races_with_its_neighbour(const char *text) {
  int step = 1, k = second(step, sscanf(text, "%d", &step));
  for (int i = 0; i < 10; i += k) {} // want not terminates
}

static int column;
__attribute__((weak)) int toupper(int c) { return column = 0; }

void the_program_has_its_own(void) {
  for (column = 0; column < 9; column++) toupper('.'); // want not terminates
}

void both_lists_of_a_copy_are_evaluated(__builtin_va_list saved[2]) {
  __builtin_va_list list;
  for (int k = 0; k < 2;) __builtin_va_copy(list, saved[k++]); // want terminates: 2 - k
}
