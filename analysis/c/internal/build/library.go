package build

import (
	"fmt"

	"lariat/analysis/c/internal/cpp"
)

// ForLibrary returns how the C library is read for a file: for the same machine, but with none of the file's own macros, headers or dialect.
// The macros HAS_GLIBC and IS_BIG_ENDIAN say what not every compiler's own do.
func (c Configuration) ForLibrary(find func(cpp.Request) (cpp.Header, error)) cpp.Options {
	own := c.flags
	plain := flags{compiler: own.compiler, platform: own.platform}
	plain.target.Machine, plain.target.HasGlibc = own.target.Machine, own.target.HasGlibc
	plain.definitions = []string{
		fmt.Sprint("#define HAS_GLIBC ", count(own.target.HasGlibc)),
		fmt.Sprint("#define IS_BIG_ENDIAN ", count(own.platform.BigEndian)),
	}
	return cpp.Options{Target: plain.target, Prelude: cpp.Lex(plain.prelude()), Find: find}
}
