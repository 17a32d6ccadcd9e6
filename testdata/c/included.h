// What included.c would be misread without.
#pragma once
#include <stddef.h>

typedef struct { size_t len; int *items; } vec;
typedef struct { long top; unsigned size; } stack;
typedef unsigned char flag;
typedef unsigned long handle;

#define CHECK(c) do { if (!(c)) goto fail; } while (0)
#define do_div(n, base) ((n) /= (base))
#define REWIND (position = 0)
#define BEGIN_UNLOCKED {
#define END_UNLOCKED }
#define BASE_OPS OP_ADD, OP_SUB
#define LENGTH_CODES 29
#define L_CODES (256 + 1 + LENGTH_CODES)
#define MAX_BITS 15

extern int position;
static inline void advance(void) { position++; }
int next_entry(void *iterator);
