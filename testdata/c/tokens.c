// Loops that split a string into words, or edit what they find in it.
#include <ctype.h>
#include <string.h>

void use(char *);

int words(const char *p) {
  int n = 0;
  while (*p) { // want terminates
    while (isspace((unsigned char)*p)) p++; // want terminates
    if (*p) n++;
    while (*p && !isspace((unsigned char)*p)) p++; // want terminates
  }
  return n;
}

void words_before(const char *p, const char *end) {
  while (p < end) { // want terminates: end - p
    while (p < end && *p == ' ') p++; // want terminates
    while (p < end && *p != ' ') p++; // want terminates
  }
}

void stuck_at_a_tab(const char *p) {
  while (*p) { // want not terminates
    while (*p == ' ') p++; // want terminates
    while (*p && *p != ' ' && *p != '\t') p++; // want terminates
  }
}

void names(const char *p) {
  while (*p) // want terminates
    if (!isalpha(*p)) p++;
    else while (isalnum(*p)) p++; // want terminates
}

void stuck_at_a_digit(const char *p) {
  while (*p) // want not terminates
    if (!isalnum(*p)) p++;
    else while (isalpha(*p)) p++; // want terminates
}

void spans(const char *p, const char *set) {
  while (*p) p += strspn(p, set), p += strcspn(p, set); // want terminates
}

void fields(const char *p) {
  while (*p) { // want terminates
    p += strcspn(p, ",");
    if (*p == ',') p++;
  }
}

void stuck_at_a_semicolon(const char *p) {
  while (*p) { // want not terminates
    p += strcspn(p, ",;");
    if (*p == ',') p++;
  }
}

void spans_of_two_sets(const char *p, const char *one, const char *other) {
  while (*p) p += strspn(p, one), p += strcspn(p, other); // want not terminates
}

void tokens(char *s) {
  char *save;
  for (char *t = strtok_r(s, ",", &save); t; t = strtok_r(NULL, ",", &save)) use(t); // want terminates: lex(rest(save), t)
}

void starts_again(char *s) {
  char *save;
  while (strtok_r(s, ",", &save)) {} // want not terminates
}

void separated(char **s) {
  while (strsep(s, ",")) {} // want terminates: rest(*s)
}

void until_null(char *s) {
  while (s) use(strsep(&s, ",")); // want terminates: rest(s)
}

void cursor_put_back(char *s) {
  for (char *t; (t = strsep(&s, ","));) s = t; // want not terminates
}

void past_the_last(char *s) {
  for (;;) strsep(&s, ","); // want not terminates
}

void slashes(char *s) {
  for (char *p; (p = strchr(s, '\\'));) *p = '/'; // want terminates: matches(s)
}

void from_the_last_match(char *s) {
  for (char *p = strchr(s, ','); p; p = strchr(p, ',')) *p = ';'; // want terminates: matches(p)
}

void line_ends(char *s) {
  for (char *p; (p = strpbrk(s, "\r\n"));) *p = ' '; // want terminates: matches(s)
}

void replaced_by_another_of_the_set(char *s) {
  for (char *p; (p = strpbrk(s, "\r\n"));) *p = '\n'; // want not terminates
}

void same_bits(char *s) {
  for (char *p; (p = strchr(s, 0xff));) *p = -1; // want not terminates
}

void beside_the_match(char *s) {
  for (char *p; (p = strchr(s, ','));) p[1] = ' '; // want not terminates
}

void put_back(char *s) {
  for (char *p; (p = strchr(s, ','));) *p = ' ', *s = ','; // want not terminates
}

void hidden_and_restored(char *s) {
  for (char *p; (p = strchr(s, ','));) *p = 0, use(s); // want not terminates
}

void trim(char *s) {
  while (strlen(s) > 0 && s[strlen(s) - 1] == ' ') s[strlen(s) - 1] = 0; // want terminates: strlen(s)
}

void trims_nothing(char *s) {
  while (strlen(s) > 0) s[strlen(s)] = 0; // want not terminates
}

void squeeze(char *s) {
  for (char *p; (p = strstr(s, "  "));) memmove(p, p + 1, strlen(p)); // want terminates: strlen(s)
}

void terminator_left_behind(char *s) {
  for (char *p; (p = strchr(s, ' '));) memmove(p, p + 1, strlen(p + 1)); // want not terminates
}

char *cursor;

void global_cursor(void) {
  while (strsep(&cursor, ",")) use(""); // want unknown: conditional: decreases rest(cursor), if `use` leaves `cursor` alone
}
