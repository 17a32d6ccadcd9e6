package syntax

import "lariat/analysis/c/internal/cpp"

// keyword returns the spelling that the grammar knows for a keyword, or "" for any other word.
func keyword(word string) string {
	switch word {
	case "auto", "break", "case", "char", "const", "continue", "default", "do", "double", "else", "enum",
		"extern", "float", "for", "goto", "if", "inline", "int", "long", "register", "return", "short",
		"signed", "sizeof", "static", "struct", "switch", "typedef", "union", "unsigned", "void",
		"volatile", "while", "_Generic", "_Alignof", "__alignof__", "__asm__":
		return word
	case "_Bool", "__int128", "__auto_type":
		return "int"
	case "_Complex":
		return "long"
	case "restrict", "__restrict", "__restrict__", "_Nonnull", "_Nullable", "__const", "constexpr":
		return "const"
	case "__volatile__", "__volatile", "_Atomic":
		return "volatile"
	case "__inline", "__inline__", "__forceinline", "_Noreturn", "_Thread_local", "__thread", "thread_local":
		return "inline"
	case "asm", "__asm":
		return "__asm__"
	}
	return ""
}

// IsName reports whether a token is a word other than a keyword.
func IsName(t Token) bool { return t.Kind == cpp.Word && keyword(t.Text) == "" }

func startsType(t Token) bool {
	if t.Kind != cpp.Word {
		return false
	}
	switch keyword(t.Text) {
	case "char", "const", "double", "enum", "float", "int", "long", "short", "signed", "struct", "union",
		"unsigned", "void", "volatile":
		return true
	}
	return false
}

func isTagKeyword(t Token) bool { return t.Is("struct") || t.Is("union") || t.Is("enum") }

// nesting gives 1 for an opening bracket that the parser sees, and -1 for a closing one.
func nesting(t Token) int {
	if t.Kind != cpp.Punct || t.hidden {
		return 0
	}
	switch t.Text {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

// groupLength measures the bracketed group that starts some tokens. It gives 0 if there is none.
func groupLength(tokens []Token) int {
	depth := 0
	for i, t := range tokens {
		if depth += nesting(t); depth <= 0 {
			if i == 0 {
				return 0
			}
			return i + 1
		}
	}
	return 0
}

func balanced(tokens []Token) bool {
	depth := 0
	for _, t := range tokens {
		if depth += nesting(t); depth < 0 {
			return false
		}
	}
	return depth == 0
}

// annotationLength measures the attribute or the like that starts some tokens, or gives 0.
func annotationLength(tokens []Token) int {
	switch t := tokens[0]; {
	case t.Is("["):
		if len(tokens) > 1 && tokens[1].Is("[") {
			return groupLength(tokens)
		}
	case t.Kind == cpp.Word:
		switch t.Text {
		case "__extension__", "__cdecl", "__stdcall", "__fastcall":
			return 1
		case "__attribute__", "__attribute", "__declspec", "_Alignas", "alignas", "_Pragma", "_Static_assert", "static_assert":
			return 1 + groupLength(tokens[1:])
		}
	}
	return 0
}

// hideAnnotations keeps attributes from the parser, which knows few of their
// places, and casts doubt where one changes what the code does.
func hideAnnotations(tokens []Token) {
	const nearby = 4
	enumEnd := -nearby
	for i := 0; i < len(tokens); i++ {
		if tokens[i].Is("enum") {
			enumEnd = i
		} else if tokens[i].Is("{") && i-enumEnd < nearby {
			enumEnd = i + groupLength(tokens[i:])
		}
		annotation := tokens[i : i+annotationLength(tokens[i:])]
		for j := range annotation {
			t := &annotation[j]
			t.hidden = true
			switch name := trimUnderscores(t.Text); {
			case name == "cleanup":
				t.Doubt, t.unruly = "the attribute `cleanup`", true
			case name == "mode", name == "vector_size", name == "alias", name == "weak", name == "may_alias",
				name == "packed" && i-enumEnd < nearby:
				t.Doubt = "the attribute `" + name + "`"
			}
		}
		i += max(0, len(annotation)-1)
	}
}

func trimUnderscores(word string) string {
	if len(word) > 4 && word[:2] == "__" && word[len(word)-2:] == "__" {
		return word[2 : len(word)-2]
	}
	return word
}
