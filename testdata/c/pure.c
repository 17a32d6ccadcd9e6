// Loops whose bounds a function of the library computes, or that call one in passing.
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/time.h>

int prime(int n) {
  for (int i = 2; i <= sqrt(n); i++) // want terminates: sqrt(n) - i + 1
    if (n % i == 0) return 0;
  return 1;
}

void wide(long n) {
  for (long i = 3; i <= sqrt(n); i += 2) {} // want terminates
}

void shrinking(int n) {
  for (int i = 2; i <= sqrt(n); i++) // want terminates
    if (n > i) n -= i;
}

void digits(int n) {
  for (int i = 0; i <= floor(log10(n)); i++) {} // want terminates
}

void narrow_counter(int n) {
  for (unsigned char i = 0; i <= sqrt(n); i++) {} // want not terminates
}

void root_of_infinity(double x) {
  while (x > 4 && x <= sqrt(x)) {} // want not terminates
}

void in_passing(const char *text, size_t *count) {
  struct timeval now;
  struct stat status;
  wchar_t wide;
  while (*count > 0) { // want terminates: *count
    gettimeofday(&now, NULL), stat(text, &status), mbtowc(&wide, text, 4);
    --*count;
  }
}

void filled(struct timeval *now) {
  while (now->tv_sec > 0) now->tv_sec--, gettimeofday(now, NULL); // want not terminates
}
