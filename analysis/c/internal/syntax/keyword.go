package syntax

import "lariat/analysis/c/internal/cpp"

// class is the part that a keyword plays.
type class uint8

const (
	notKeyword class = iota
	basicType
	// otherType starts a type that is more than a list of words.
	otherType
	qualifier
	storage
	annotation
	statement
	operator
)

// keyword returns a word's class, and its plainest spelling.
func keyword(t Token) (class, string) {
	if t.Kind != cpp.Word {
		return notKeyword, ""
	}
	switch word := t.Text; word {
	case "void", "char", "short", "int", "long", "float", "double", "signed", "unsigned", "_Bool", "_Complex", "__int128",
		"_Float16", "_Float32", "_Float64", "_Float128", "_Float32x", "_Float64x", "__float128", "__float80", "__bf16",
		"_Decimal32", "_Decimal64", "_Decimal128":
		return basicType, word
	case "__signed", "__signed__":
		return basicType, "signed"
	case "__complex", "__complex__":
		return basicType, "_Complex"
	case "struct", "union", "enum", "__auto_type":
		return otherType, word
	case "typeof", "__typeof", "__typeof__":
		return otherType, "typeof"
	case "typeof_unqual", "__typeof_unqual__":
		return otherType, "typeof_unqual"
	case "const", "__const", "__const__":
		return qualifier, "const"
	case "volatile", "__volatile", "__volatile__":
		return qualifier, "volatile"
	case "_Atomic", "restrict", "__restrict", "__restrict__", "_Nonnull", "_Nullable", "_Null_unspecified":
		return qualifier, word
	case "typedef", "extern", "static", "auto", "register", "_Thread_local", "__thread":
		return storage, word
	case "inline", "__inline", "__inline__", "__forceinline":
		return storage, "inline"
	case "__attribute__", "__attribute":
		return annotation, "__attribute__"
	case "_Alignas", "alignas":
		return annotation, "_Alignas"
	case "__declspec", "_Noreturn", "__extension__", "__cdecl", "__stdcall", "__fastcall":
		return annotation, word
	case "if", "else", "for", "while", "do", "switch", "case", "default", "goto", "break", "continue", "return", "__label__":
		return statement, word
	case "asm", "__asm", "__asm__":
		return statement, "asm"
	case "_Static_assert", "static_assert":
		return statement, "_Static_assert"
	case "sizeof", "_Generic", "__builtin_offsetof", "__real__", "__imag__":
		return operator, word
	case "_Alignof":
		return operator, "_Alignof"
	case "__alignof", "__alignof__":
		return operator, "__alignof__"
	}
	return notKeyword, ""
}

func classOf(t Token) class {
	c, _ := keyword(t)
	return c
}

func isKeyword(t Token, spelling string) bool {
	_, plainest := keyword(t)
	return plainest == spelling
}

// IsName reports whether a token is a word other than a keyword.
func IsName(t Token) bool { return t.Kind == cpp.Word && classOf(t) == notKeyword }

// StartsDeclaration reports whether a token is a keyword that only a declaration can start with.
func StartsDeclaration(t Token) bool { return notKeyword < classOf(t) && classOf(t) < annotation }

// MayEndType reports whether a name after this token may be one that is declared.
func MayEndType(t Token) bool { return StartsDeclaration(t) || IsName(t) || t.Is("*") }
