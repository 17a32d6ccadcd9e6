package repro

import "strings"

var helpers = []struct{ name, text string }{
	{"lariat_tmpfile", `void *lariat_tmpfile(void) __asm__("tmpfile");`},
	{"lariat_callback", `static long lariat_callback(void) { return 0; }`},
	{"lariat_input_has_ended", `static int lariat_input_has_ended;`},
	{"LARIAT_WRITABLE", `/* The comma drops const from the type. */
#define LARIAT_WRITABLE(place) (*(__typeof__(((void)0, (place))) *)&(place))`},
	{"LARIAT_SET_MEMBER", `/* A const bit-field can be neither assigned nor pointed to, so this copies its bits. */
#define LARIAT_SET_MEMBER(record, member, value) do { \
    static __typeof__(record) lariat_mask = {.member = -1}, lariat_bits = {.member = value}; \
    char *lariat_to = (char *)&(record); \
    unsigned long lariat_at; \
    for (lariat_at = 0; lariat_at < sizeof lariat_mask; lariat_at++) \
      lariat_to[lariat_at] = (lariat_to[lariat_at] & ~((char *)&lariat_mask)[lariat_at]) | ((char *)&lariat_bits)[lariat_at]; \
  } while (0)`},
}

// helpersFor returns the definitions that some code uses.
func helpersFor(code string) (used []string) {
	for _, helper := range helpers {
		if strings.Contains(code, helper.name) {
			used = append(used, helper.text)
		}
	}
	return used
}
