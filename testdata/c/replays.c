// Whatever a program does first, a crash that comes after it leaves no witness.
#define _GNU_SOURCE
#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <pwd.h>
#include <regex.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

struct entry { int key; const struct entry *next; };
static const struct entry last = {2, 0}, first = {1, &last};
struct large { int count; char text[900]; };
pthread_mutex_t lock;
int seen;

static void overrun(void) {
  const struct entry *e = &first;
  seen = e->next->next->key;
}

void after_seeding(int k) {
  srand(time(NULL));
  overrun();
  while (k > 0) {} // want not nonterminating
}

void after_system_calls(int k) {
  signal(SIGPIPE, SIG_IGN);
  pthread_mutex_lock(&lock);
  usleep(1);
  overrun();
  while (k > 0) {} // want not nonterminating
}

void after_reading_clocks(int k) {
  struct timeval now;
  gettimeofday(&now, NULL);
  printf("%ld", (long)now.tv_sec);
  localtime(&now.tv_sec);
  overrun();
  while (k > 0) {} // want not nonterminating
}

void after_a_power(int k) {
  printf("%f", pow(3, 1.5));
  overrun();
  while (k > 0) {} // want not nonterminating
}

void after_asking_the_system(int k) {
  struct stat status;
  if (stat(".", &status) == 0 && status.st_size > 0) puts("found");
  getpwuid(0);
  overrun();
  while (k > 0) {} // want not nonterminating
}

void with_a_stream(FILE *log, int k) {
  fputs("start", log);
  overrun();
  while (k > 0) {} // want not nonterminating
}

void with_a_large_struct(struct large *l, int k) {
  seen = l->count;
  overrun();
  while (k > 0) {} // want not nonterminating
}

void after_much_work(int k) {
  for (int i = 0; i < 100000; i++) seen = i; // want terminates
  overrun();
  while (k > 0) {} // want not nonterminating
}

void sound_after_system_calls(struct large *l, int k) {
  srand(time(NULL));
  usleep(1);
  seen = l[3].count;
  while (k > 0) {} // want nonterminating
}

int main(int argc, char **argv) {
  signal(SIGPIPE, SIG_IGN);
  seen = argv[1][0];
  while (argc < 2) {} // want not nonterminating
}

// The replay cannot see past the assembly, so it cannot vouch for the access.
void not_seen_to_arrive(const int *p, int k) {
  int first = *p;
  __asm__("nop" : "+r"(first));
  while (k > 0) {} // want not nonterminating
}

// The first clause of a `for` runs before the loop, however the loop is written.
void in_the_first_clause(int k) {
  const struct entry *e = &first;
  for (int key = e->next->next->key; k > 0;) seen = key; // want not nonterminating
}

void by_a_call_in_the_first_clause(int k) {
  for (overrun(); k > 0;) {} // want not nonterminating
}

void in_the_first_clause_of_an_inner_loop(int k) {
  for (int round = 0; round < 2; round++) // want not nonterminating
    for (overrun(); k > 0;) {} // want not nonterminating
}

#define WHILE_AFTER(step, test) for (step; test;)

void in_the_first_clause_of_a_macro(int k) {
  WHILE_AFTER(overrun(), k > 0) {} // want not nonterminating
}

void sound_first_clause(int k) {
  const struct entry *e = &first;
  for (int key = e->next->key; k > 0;) seen = key; // want nonterminating
}

void sound_first_clause_of_a_macro(const int *p, int k) {
  WHILE_AFTER(seen = *p, k > 0) {} // want nonterminating
}

void sound_before_a_goto(const int *p, int k) {
  seen = *p;
again: // want nonterminating
  seen = k;
  if (k > 0) goto again;
}

// A descriptor that is open for reading gives no stream for writing.
void after_a_stream_that_is_refused(int k) {
  FILE *out = fdopen(open(".", O_RDONLY), "w");
  fputs("start", out);
  while (k > 0) {} // want not nonterminating
}

// Unlike `time`, these need a time to read.
void after_the_date_of_no_time(int k) {
  seen = localtime(NULL)->tm_year;
  while (k > 0) {} // want not nonterminating
}

void after_the_text_of_no_time(int k) {
  printf("%s", ctime(NULL));
  while (k > 0) {} // want not nonterminating
}

void after_the_date_of_too_late_a_time(int k) {
  time_t never = __LONG_MAX__;
  seen = gmtime(&never)->tm_year;
  while (k > 0) {} // want not nonterminating
}

void after_a_pattern_that_does_not_compile(int k) {
  regex_t pattern = {0};
  if (regcomp(&pattern, "(", REG_EXTENDED)) puts("bad pattern");
  seen = regexec(&pattern, "a", 0, NULL, 0);
  while (k > 0) {} // want not nonterminating
}

// These give null in every environment, since their text does not match.
void after_a_date_in_another_format(int k) {
  struct tm date = {0};
  seen = *strptime("May 2020", "%Y-%m", &date);
  while (k > 0) {} // want not nonterminating
}

void after_a_wide_search_that_fails(int k) {
  seen = *wcschr(L"name", L'=');
  while (k > 0) {} // want not nonterminating
}
