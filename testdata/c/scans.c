// Loops that stop at something they read: a terminator, a sentinel, or a match.
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void to_end(const char *p) {
  while (*p) p++; // want terminates: strlen(p)
}

void by_index(const char *s) {
  for (int i = 0; s[i]; i++) {} // want terminates: strlen(s) - i
}

void copy(char *to, const char *from) {
  while ((*to++ = *from++)) {} // want terminates: scans `from`
}

void compare(const char *a, const char *b) {
  while (*a && *a == *b) a++, b++; // want terminates: strlen(a)
}

void skip_spaces(const char *p) {
  while (isspace((unsigned char)*p)) p++; // want terminates: strlen(p)
}

void skip_through_cursor(char **cursor) {
  while (**cursor == ' ') (*cursor)++; // want terminates: scans `*cursor`
}

void upper_case(char *p) {
  for (; *p; p++) *p = toupper((unsigned char)*p); // want terminates: scans `p`
}

void escapes(const char *p) {
  while (*p) p += *p == '\\' && p[1] ? 2 : 1; // want terminates: strlen(p)
}

void measured_each_time(const char *s) {
  for (size_t i = 0; i < strlen(s); i++) putchar(s[i]); // want terminates: strlen(s) - i
}

void commas(const char *p) {
  while ((p = strchr(p, ','))) p++; // want terminates: strlen(p)
}

void words(const char *p) {
  while ((p = strstr(p, "ab"))) p += 2; // want terminates
}

void fields(const char *p) {
  while (*p) { // want terminates: strlen(p)
    p += strcspn(p, ",");
    if (*p) p++;
  }
}

void bytes(const char *p, const char *end) {
  while ((p = memchr(p, '\n', end - p))) p++; // want terminates: scans `p`
}

void numbers(char *p) {
  for (char *end;; p = end) { // want terminates: strlen(p)
    strtol(p, &end, 10);
    if (end == p) break;
  }
}

void sentinel(const int *a) {
  for (size_t i = 0; a[i] != 7; i++) {} // want terminates: scans `a`
}

void backwards(const int *a, int i, int key) {
  while (a[i] > key) i--; // want terminates: scans `a`
}

void arguments(char **argv) {
  while (*argv) argv++; // want terminates: scans `argv`
}

void stated(const char *p) {
  // lariat: decreases strlen(p)
  while (*p) p++; // want terminates: strlen(p)
}

// Each of these can stay in its array for ever.

void same_comma(const char *p) {
  while ((p = strchr(p, ','))) {} // want not terminates
}

void empty_word(const char *p, const char *word) {
  while ((p = strstr(p, word))) p += strlen(word); // want not terminates
}

void stuck_on_a_comma(const char *p) {
  while (*p) p += strcspn(p, ","); // want not terminates
}

void stuck_on_a_letter(char *p) {
  while (*p) strtol(p, &p, 10); // want not terminates
}

void steps_back(const char *p) {
  while (*p) p += *p == '<' ? -1 : 1; // want not terminates
}

void narrow_index(const char *s) {
  for (unsigned char i = 0; s[i]; i++) {} // want not terminates
}

void ring(const int *a, unsigned i) {
  while (a[i]) i = (i + 1) % 16; // want not terminates
}

// No exit depends on the array, so this is no scan.
void runs_off(int *a, unsigned n) {
  for (unsigned i = n; i >= 0; i--) a[i] = 0; // want nonterminating
}

struct command { const char *name; } commands[300];

void table_by_unsigned(void) {
  for (unsigned i = 0; commands[i].name; i++) {} // want terminates
}

void table_too_long_for_its_index(void) {
  for (unsigned char i = 0; commands[i].name; i++) {} // want not terminates
}
