package c

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/c/internal/cpp"
)

const systemHeaders = `assert.h complex.h ctype.h errno.h fenv.h float.h inttypes.h iso646.h limits.h locale.h math.h setjmp.h
	signal.h stdalign.h stdarg.h stdatomic.h stdbool.h stddef.h stdint.h stdio.h stdlib.h stdnoreturn.h string.h time.h
	uchar.h wchar.h wctype.h aio.h arpa/inet.h dirent.h dlfcn.h elf.h fcntl.h glob.h grp.h netdb.h net/if.h netinet/ip.h
	netinet/tcp.h poll.h pthread.h pwd.h regex.h sched.h semaphore.h spawn.h sys/epoll.h sys/ioctl.h sys/mman.h sys/param.h
	sys/queue.h sys/resource.h sys/socket.h sys/stat.h sys/time.h sys/un.h sys/wait.h syslog.h termios.h ucontext.h unistd.h
	linux/input.h linux/perf_event.h emmintrin.h`

func includeAll() string {
	return "#include <" + strings.Join(strings.Fields(systemHeaders), ">\n#include <") + ">\n"
}

// gcc returns what it prints for a text, and what it complains of.
func gcc(t *testing.T, text string, flags ...string) (output, complaints string) {
	t.Helper()
	return runCompiler(t, "gcc", text, flags...)
}

func runCompiler(t *testing.T, compiler, text string, flags ...string) (output, complaints string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), compiler, slices.Concat([]string{"-xc", "-w", "-"}, flags)...)
	var stdout, stderr bytes.Buffer
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(text), &stdout, &stderr
	if err := command.Run(); err != nil && stderr.Len() == 0 {
		t.Fatal(err)
	}
	return stdout.String(), stderr.String()
}

func preprocess(t *testing.T, text string, flags ...string) []string {
	t.Helper()
	options, _, err := build.Of(shared.cache.View(nil), "", build.Settings{Flags: flags})
	if err != nil {
		t.Fatal(err)
	}
	return words(t, text, options.Options)
}

func words(t *testing.T, text string, options cpp.Options) (all []string) {
	t.Helper()
	output, refusal := cpp.Preprocess(t.Context(), cpp.Header{Path: "<stdin>", Text: cpp.Lex(text)}, options)
	if refusal != nil {
		t.Fatal(refusal)
	}
	for _, token := range output.Tokens {
		all = append(all, token.Text)
	}
	return all
}

func compareWords(t *testing.T, got, want []string) {
	t.Helper()
	at := 0
	for at < min(len(got), len(want)) && got[at] == want[at] {
		at++
	}
	around := func(all []string) string { return strings.Join(all[max(0, at-10):min(len(all), at+10)], " ") }
	if len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("token %d of %d differs:\ngot  %s\nwant %s", at, len(want), around(got), around(want))
	}
}

func TestSystemHeadersPreprocessAsInGCC(t *testing.T) {
	const uses = "INT_MIN UINT64_MAX PRIu64 INT64_C(1) WCHAR_MAX DBL_DIG isspace(c) errno NULL offsetof(a, b) FD_SET(1, s) S_ISDIR(m)\n"
	for _, flags := range []string{"", "-D_GNU_SOURCE -O2 -D_FORTIFY_SOURCE=2", "-std=c11 -funsigned-char -DNDEBUG -pthread", "-std=gnu99 -Os -D_FILE_OFFSET_BITS=64", "-std=c2x"} {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			output, complaints := gcc(t, includeAll()+uses, strings.Fields("-E -P "+flags)...)
			if complaints != "" {
				t.Fatal(complaints)
			}
			compareWords(t, preprocess(t, includeAll()+uses, strings.Fields(flags)...), words(t, output, cpp.Options{}))
		})
	}
}

func TestPredefinedMacrosAreThoseOfGCC(t *testing.T) {
	definition := regexp.MustCompile(`(?m)^#define (\w+)(\(c\))?`)
	// Lariat spells floats another way, and does not know the minor version or how code is generated.
	apart := regexp.MustCompile(`(?i)^__(L?DBL|FLT)_(MAX|MIN|EPSILON|DENORM_MIN|NORM_MAX|IS_IEC_60559)__|^__(FLT\d|BFLT|DEC\d|DEC_|DECIMAL_BID|GNUC_(MINOR|PATCH|\w*EXEC)` +
		`|VERSION|GXX|GCC_(ASM|HAVE_DWARF|\w+STRUCTIVE|ATOMIC_CHAR8)|CHAR8|BITINT|ATOMIC_HLE|HAVE_SPEC|PI[CE]|SEG_|SSP|CET|k8|code_model|pentium|LAHF|STDC_EMBED)`)
	for _, flags := range []string{
		"", "-m32", "-std=c89", "-std=c99 -O2", "-std=gnu99 -funsigned-char -fshort-wchar", "-std=c2x -ffreestanding -DA -DB=2 -UA",
		"-Wp,-DA=2 -UA -U_REENTRANT -pthread -ffreestanding -fhosted", "-fopenmp -Xpreprocessor -DA -UA",
	} {
		all, _ := gcc(t, "", strings.Fields("-E -dM "+flags)...)
		probe := "_REENTRANT linux unix i386 A __STRICT_ANSI__ __STDC_VERSION__ __LP64__ __CHAR_UNSIGNED__ __NO_INLINE__ __STDC_UTF_16__\n"
		for _, match := range definition.FindAllStringSubmatch(all, -1) {
			if !apart.MatchString(match[1]) {
				probe += strconv.Quote(match[1]) + " " + match[1] + match[2] + "\n"
			}
		}
		output, _ := gcc(t, probe, strings.Fields("-E -P "+flags)...)
		t.Run(flags, func(t *testing.T) {
			compareWords(t, preprocess(t, probe, strings.Fields(flags)...), words(t, output, cpp.Options{}))
		})
	}
}

func TestFeatureTestsAnswerAsInGCC(t *testing.T) {
	var text strings.Builder
	for _, test := range []string{
		"__has_include(<stdio.h>)", `__has_include("stdio.h")`, "__has_include(<no/such.h>)", "__has_include(NAME)", "defined __has_include",
		"__has_include_next(<stdio.h>)", "__has_attribute(packed)", "__has_attribute(__noreturn__)", "__has_attribute(invented)",
		"__has_c_attribute(nodiscard) >= 202003",
		"__has_builtin(__builtin_expect)", "__has_builtin(__builtin_invented)", "__has_c_attribute(fallthrough)", "__has_c_attribute(packed)",
		"HAS", "__LINE__ > 3", "__COUNTER__ < __COUNTER__",
	} {
		fmt.Fprintf(&text, "#if %s\nyes %[1]q\n#else\nno %[1]q\n#endif\n", test)
	}
	all := "#define NAME <limits.h>\n#define HAS defined(NAME)\n" + text.String() +
		"#pragma push_macro(\"NAME\")\n#undef NAME\nNAME _Pragma(\"pop_macro(\\\"NAME\\\")\") NAME\n#line 100\n__LINE__ __FILE__\n"
	output, _ := gcc(t, all, "-E", "-P")
	compareWords(t, preprocess(t, all), words(t, output, cpp.Options{}))
}

type textGenerator struct{ *rand.Rand }

func (g textGenerator) pick(options ...string) string { return options[g.IntN(len(options))] }

// tokens gives balanced text over the macros A to D, and perhaps the parameters of one.
func (g textGenerator) tokens(depth int, parameters ...string) string {
	var parts []string
	for range g.IntN(5) {
		switch choice := g.IntN(12); {
		case choice < 4:
			parts = append(parts, g.pick("A", "B", "C", "D"))
		case choice < 7 && depth > 0:
			parts = append(parts, g.pick("", "A", "B", "C", "D")+"("+g.tokens(depth-1, parameters...)+g.pick("", "", ", "+g.tokens(depth-1, parameters...))+")")
		case choice < 10 && len(parameters) > 0:
			p := g.pick(parameters...)
			parts = append(parts, g.pick(p, p, p, "#"+p, p+" ## "+g.pick(parameters...), "e ## "+p, p+" ## 1", "(0, ## "+p+")", "__VA_OPT__(, "+p+")"))
		default:
			parts = append(parts, g.pick("e", "1", "+", `"s\n"`, "'c'"))
		}
	}
	return strings.Join(parts, " ")
}

func (g textGenerator) condition(depth int) string {
	switch choice := g.IntN(8); {
	case depth == 0 || choice == 0:
		return g.pick("0", "1", "2", "7", "63", "1u", "0u", "0x7fffffffffffffff", "18446744073709551615u", "010", "'a'", `'\377'`, "e", "defined A", "defined(e)")
	case choice == 1:
		return g.pick("-", "~", "!", "+") + " " + g.condition(depth-1)
	case choice == 2:
		return "(" + g.condition(depth-1) + " ? " + g.condition(depth-1) + " : " + g.condition(depth-1) + ")"
	}
	return g.condition(depth-1) + " " + g.pick(strings.Fields("+ - * / % << >> < <= > >= == != & | ^ && ||")...) + " " + g.condition(depth-1)
}

const linesOfCase = 17

func (g textGenerator) macros() string {
	text := "#undef A\n#undef B\n#undef C\n#undef D\n"
	for _, name := range []string{"A", "B", "C", "D"} {
		list := g.pick("", "(x)", "(x)", "(x, y)", "(x, ...)", "(...)", "(x, y...)")
		parameters := strings.Fields(strings.NewReplacer("(", "", ")", "", ",", "", "y...", "y", "...", "__VA_ARGS__").Replace(list))
		text += "#define " + name + list + " " + g.tokens(2, parameters...) + "\n"
	}
	return text + fmt.Sprintf("%s ;\n#if %s\nfirst\n#elif %s\nsecond\n#else\nthird\n#endif\nEND\n", g.tokens(3), g.condition(3), g.condition(2))
}

func TestGeneratedMacrosExpandAsInGCC(t *testing.T) {
	g := textGenerator{rand.New(rand.NewPCG(1, 1))}
	cases := make([]string, 3000)
	for i := range cases {
		cases[i] = g.macros()
	}
	// What gcc rejects has no right answer.
	_, complaints := gcc(t, strings.Join(cases, ""), "-E", "-P", "-fno-diagnostics-show-caret")
	for _, match := range regexp.MustCompile(`<stdin>:(\d+)`).FindAllStringSubmatch(complaints, -1) {
		line, _ := strconv.Atoi(match[1])
		cases[(line-1)/linesOfCase] = ""
	}
	cases = slices.DeleteFunc(cases, func(text string) bool { return text == "" })
	output, _ := gcc(t, strings.Join(cases, ""), "-E", "-P")
	// The spaces in a stringified expansion vary between compilers.
	split := func(all []string) []string {
		return strings.Split(strings.ReplaceAll(strings.Join(all, "·"), " ", ""), "END")
	}
	got, want := split(preprocess(t, strings.Join(cases, ""))), split(words(t, output, cpp.Options{}))
	if len(cases) < 1000 || len(got) != len(want) {
		t.Fatalf("%d cases give %d results, and %d in gcc", len(cases), len(got), len(want))
	}
	for i, text := range cases {
		if got[i] != want[i] {
			t.Fatalf("%sgot  %s\nwant %s", text, got[i], want[i])
		}
	}
}
