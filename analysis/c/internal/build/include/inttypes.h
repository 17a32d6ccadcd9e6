#pragma once
#include <stdint.h>

intmax_t imaxabs(intmax_t);

#if __SIZEOF_INT__ < 4
#define __PRI_32 "l"
#else
#define __PRI_32
#endif
#if __SIZEOF_LONG__ < 8
#define __PRI_64 "ll"
#else
#define __PRI_64 "l"
#endif
#if __INTPTR_WIDTH__ == 64
#define __PRI_POINTER __PRI_64
#else
#define __PRI_POINTER
#endif

#define PRId8 "d"
#define PRId16 "d"
#define PRId32 __PRI_32 "d"
#define PRId64 __PRI_64 "d"
#define PRIdMAX __PRI_64 "d"
#define PRIdPTR __PRI_POINTER "d"

#define PRIi8 "i"
#define PRIi16 "i"
#define PRIi32 __PRI_32 "i"
#define PRIi64 __PRI_64 "i"
#define PRIiMAX __PRI_64 "i"
#define PRIiPTR __PRI_POINTER "i"

#define PRIo8 "o"
#define PRIo16 "o"
#define PRIo32 __PRI_32 "o"
#define PRIo64 __PRI_64 "o"
#define PRIoMAX __PRI_64 "o"
#define PRIoPTR __PRI_POINTER "o"

#define PRIu8 "u"
#define PRIu16 "u"
#define PRIu32 __PRI_32 "u"
#define PRIu64 __PRI_64 "u"
#define PRIuMAX __PRI_64 "u"
#define PRIuPTR __PRI_POINTER "u"

#define PRIx8 "x"
#define PRIx16 "x"
#define PRIx32 __PRI_32 "x"
#define PRIx64 __PRI_64 "x"
#define PRIxMAX __PRI_64 "x"
#define PRIxPTR __PRI_POINTER "x"

#define PRIX8 "X"
#define PRIX16 "X"
#define PRIX32 __PRI_32 "X"
#define PRIX64 __PRI_64 "X"
#define PRIXMAX __PRI_64 "X"
#define PRIXPTR __PRI_POINTER "X"
