// Loops that read until their input ends.
#include <ctype.h>
#include <dirent.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void characters(FILE *f) {
  for (int c; (c = getc(f)) != EOF;) putchar(c); // want unknown: conditional: ends when the input of `f` does
}

void lines(void) {
  char line[80];
  while (fgets(line, sizeof line, stdin)) puts(line); // want unknown: conditional: ends when the input of `stdin` does
}

void numbers(void) {
  for (int n; scanf("%d", &n) == 1;) {} // want unknown: conditional: ends when the input of `stdin` does
}

void blocks(int fd, char *buffer) {
  while (read(fd, buffer, 512) > 0) {} // want unknown: conditional: ends when the input of `fd` does
}

void records(FILE *f, char *buffer) {
  while (fread(buffer, 16, 1, f) == 1) {} // want unknown: conditional: ends when the input of `f` does
}

void entries(DIR *folder) {
  while (readdir(folder)) {} // want unknown: conditional: ends when the input of `folder` does
}

void options(int argc, char **argv) {
  while (getopt(argc, argv, "a") != -1) {} // want unknown: conditional: ends when the input of `argv` does
}

void tokens(char *s) {
  for (char *t = strtok(s, " "); t; t = strtok(NULL, " ")) puts(t); // want unknown: conditional: ends when the input of `strtok` does
}

void spaces(FILE *f) {
  while (isspace(getc(f))) {} // want unknown: conditional: ends when the input of `f` does
}

void stated(FILE *f) {
  // lariat: decreases unread(f)
  while (getc(f) != EOF) {} // want unknown: conditional: ends when the input of `f` does
}

// Each of these can run for ever on an input that ends.

void rewinds(FILE *f) {
  while (getc(f) != EOF) rewind(f); // want not terminates
}

void pushes_back(FILE *f) {
  for (int c; (c = getc(f)) != EOF;) ungetc(c, f); // want not terminates
}

void seeks(int fd, char *buffer) {
  while (read(fd, buffer, 512) > 0) lseek(fd, 0, SEEK_SET); // want not terminates
}

void misses_the_end(FILE *f) {
  while (getc(f) != '\n') {} // want not terminates
}

void loses_the_end(FILE *f) {
  for (unsigned char c; (c = getc(f)) != EOF;) {} // want not terminates
}

void stuck_on_a_letter(void) {
  for (int n; scanf("%d", &n) != EOF;) {} // want not terminates
}

void ignores_errors(int fd, char *buffer) {
  while (read(fd, buffer, 512)) {} // want not terminates
}

void no_room(FILE *f, char *line) {
  while (fgets(line, 1, f)) {} // want not terminates
}

void first_token(char *s) {
  while (strtok(s, " ")) {} // want not terminates
}

void first_option(int argc, char **argv) {
  while (getopt(argc, argv, "a") != -1) optind = 1; // want not terminates
}

void a_large_file_is_rewound(FILE *f) {
  while (getc(f) != EOF) fseeko64(f, 0, SEEK_SET); // want not terminates
}

void seeks_back(FILE *f) {
  unsigned char header[2];
  while (fread(header, 1, 2, f) == 2) fseek(f, header[1] - 2, SEEK_CUR); // want nonterminating: never ends when `f` holds "\0\0"
}

void until_either_indicator(FILE *f) {
  while (!feof(f) && !ferror(f)) fgetc(f); // want unknown: conditional: ends when the input of `f` does
}

void blocks_until_the_end(FILE *f, char *buffer) {
  while (!feof(f)) { // want unknown: conditional: ends when the input of `f` does
    fread(buffer, 1, 512, f);
    if (ferror(f)) break;
  }
}

void only_on_an_error(FILE *f) {
  while (!ferror(f)) fgetc(f); // want not terminates
}

void indicators_cleared(FILE *f) {
  while (!feof(f) && !ferror(f)) fgetc(f), clearerr(f); // want not terminates
}

void asks_another_stream(FILE *f, FILE *g) {
  while (!feof(f) && !ferror(f)) fgetc(g); // want not terminates
}

void empty_blocks(FILE *f, char *buffer, size_t n) {
  while (!feof(f) && !ferror(f)) fread(buffer, 1, n, f); // want not terminates
}
