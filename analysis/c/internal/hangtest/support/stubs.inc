/* A stub stands for code that Lariat has not seen. Add the real file to the command, and that wins. */
#define LARIAT_STUB __attribute__((weak, visibility("hidden")))
#define LARIAT_FUNCTION(result, name, symbol) LARIAT_STUB result name(void) __asm__(symbol); result name(void)
#define LARIAT_VARIABLE(name, symbol, size) LARIAT_STUB __attribute__((aligned(64))) char name[size] __asm__(symbol)
