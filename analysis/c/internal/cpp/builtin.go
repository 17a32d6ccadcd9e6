package cpp

import (
	"slices"
	"strconv"
	"strings"
)

// defineBuiltins adds the macros whose values the compiler works out as it reads.
func defineBuiltins(macros map[string]*macro) {
	define := func(kind Kind, value func(s *scanner, name Token) string, names ...string) {
		for _, name := range names {
			macros[name] = &macro{definition: &definition{compute: func(s *scanner, t Token) Token {
				t.Text, t.Kind, t.FromMacro, t.Vague = value(s, t), kind, true, strings.Contains(name, "FILE")
				t.Undated = name == "__DATE__" || strings.HasPrefix(name, "__TIME")
				return t
			}}}
		}
	}
	text := func(value func(s *scanner) string, names ...string) {
		define(String, func(s *scanner, _ Token) string { return `"` + escaper.Replace(value(s)) + `"` }, names...)
	}
	text(func(s *scanner) string { return s.file().Path }, "__FILE__")
	text(func(s *scanner) string { return baseName(s.file().Path) }, "__FILE_NAME__")
	text(func(s *scanner) string { return s.files[0].Path }, "__BASE_FILE__")
	// The lengths are right, and no verdict reads the characters.
	text(func(*scanner) string { return "??? ?? ????" }, "__DATE__")
	text(func(*scanner) string { return "??:??:??" }, "__TIME__")
	text(func(*scanner) string { return "??? ??? ?? ??:??:?? ????" }, "__TIMESTAMP__")
	define(Number, (*scanner).line, "__LINE__")
	define(Number, func(s *scanner, _ Token) string { return strconv.Itoa(len(s.files) - 1) }, "__INCLUDE_LEVEL__")
	define(Number, func(s *scanner, _ Token) string {
		s.counter++
		return strconv.Itoa(s.counter - 1)
	}, "__COUNTER__")
	define(Number, (*scanner).has,
		"__has_include", "__has_include_next", "__has_attribute", "__has_c_attribute", "__has_cpp_attribute", "__has_builtin")
}

func (s *scanner) line(name Token) string {
	line, _ := name.In.Text.lines().UTF16(name.Span.Start)
	return strconv.Itoa(line + 1 + s.file().lineShift)
}

func digit(holds bool) string { return strconv.FormatUint(truth(holds).bits, 10) }

// definedOperator reads the operand of `defined`. Without one it gives a token that no condition takes.
func (s *scanner) definedOperator(t Token) Token {
	enclosed := s.atParenthesis()
	if enclosed {
		s.raw()
	}
	name, _, ok := s.raw()
	if enclosed {
		end, _, _ := s.raw()
		ok = end.Is(")")
	}
	if t.Kind, t.Text = Number, digit(s.macros[name.Text] != nil); !ok || name.Kind != Word {
		t.Kind = Unseen
	}
	return t
}

// has answers `__has_include` and its kin.
func (s *scanner) has(name Token) string {
	if !s.atParenthesis() {
		return "0"
	}
	call, closed := s.call(name)
	if !closed {
		return "0"
	}
	operands := call[1 : len(call)-1]
	if strings.HasPrefix(name.Text, "__has_include") {
		request, ok := s.request(operands, name.Is("__has_include_next"))
		if !ok {
			return "0"
		}
		request.Probe = true
		_, err := s.Find(request)
		return digit(err == nil)
	}
	if operands = s.expandAll(operands, false); len(operands) == 0 {
		return "0"
	}
	word := operands[len(operands)-1].Text
	if name.Is("__has_builtin") {
		stem, isBuiltin := strings.CutPrefix(word, "__builtin_")
		return s.surely(name, word, isBuiltin && isListed(gccBuiltins, stem) || strings.HasPrefix(word, "__atomic_") || strings.HasPrefix(word, "__sync_"))
	}
	word = AttributeName(word)
	isStandard := len(operands) == 1 && isListed("deprecated fallthrough maybe_unused nodiscard", word)
	if isStandard && word == "nodiscard" {
		return "202003"
	} else if isStandard {
		return "201904"
	}
	if name.Is("__has_c_attribute") && len(operands) == 1 {
		return "0"
	}
	return s.surely(name, word, isListed(gccAttributes, word))
}

// surely answers whether the compiler has a feature. The lists are not complete, so a no is an assumption.
func (s *scanner) surely(question Token, feature string, listed bool) string {
	if !listed && !question.In.System {
		s.gap(question, feature, "", "the build's compiler does not have "+quoted(feature))
	}
	return digit(listed)
}

// AttributeName drops the underscores that may surround an attribute's name.
func AttributeName(word string) string {
	if len(word) > 4 && strings.HasPrefix(word, "__") && strings.HasSuffix(word, "__") {
		return word[2 : len(word)-2]
	}
	return word
}

func isListed(list, word string) bool { return slices.Contains(strings.Fields(list), word) }

// What gcc 12 answers yes to, of the names that programs ask about.
const (
	gccAttributes = `access alias aligned alloc_align alloc_size always_inline artificial assume_aligned cleanup cold
		const constructor copy deprecated designated_init destructor error externally_visible fallthrough flatten format
		format_arg gnu_inline hot ifunc leaf malloc may_alias mode ms_abi naked no_instrument_function
		no_profile_instrument_function no_sanitize no_sanitize_address no_sanitize_thread no_sanitize_undefined
		no_stack_protector noclone noinline noipa nonnull nonstring noplt noreturn nothrow optimize packed pure retain
		returns_nonnull returns_twice section sentinel symver sysv_abi target target_clones tls_model transparent_union
		unavailable unused used vector_size visibility warn_unused_result warning weak weakref`
	gccBuiltins = `abs add_overflow add_overflow_p alloca assume_aligned bswap16 bswap32 bswap64 bswap128 choose_expr classify_type
		clrsb clz clzl clzll constant_p convertvector cpu_init cpu_supports ctz ctzl ctzll dynamic_object_size expect
		expect_with_probability fabs ffs ffsl ffsll frame_address huge_val inf isfinite isinf isnan labs llabs memcmp memcpy
		memmove memset mul_overflow mul_overflow_p nan object_size offsetof parity parityl parityll popcount popcountl
		popcountll prefetch return_address sadd_overflow saddl_overflow saddll_overflow shuffle shufflevector smul_overflow
		smull_overflow smulll_overflow ssub_overflow ssubl_overflow ssubll_overflow strcmp strlen sub_overflow sub_overflow_p
		trap types_compatible_p uadd_overflow uaddl_overflow uaddll_overflow umul_overflow umull_overflow umulll_overflow
		unreachable usub_overflow usubl_overflow usubll_overflow va_copy va_end va_start`
)
