package hangtest

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Origin is where a file is, and the compiler and flags that read it.
type Origin struct {
	Path, Text string
	Compiler   string
	Flags      []string
	// Foreign names the build's target, if that is not this machine.
	Foreign string
}

// isMacro reports whether the file itself defines a macro of a name.
func (o Origin) isMacro(name string) bool {
	return regexp.MustCompile(`#\s*define\s+` + regexp.QuoteMeta(name) + `\b`).MatchString(o.Text)
}

// obstacle says why no program for the file would build and hang on this machine, or is nil.
func (f File) obstacle() error {
	switch {
	case f.Foreign != "":
		return fmt.Errorf("the build is for `%s`, so a program that is compiled for this machine need not hang", f.Foreign)
	case f.MissesHeader:
		return errors.New("a header was not found, so the program would not build; give its folder with -I")
	}
	return nil
}

// heading is the comment that says what the program does, and how to build it.
func (w *writer) heading(callee string, more []string) string {
	what := "This program calls `" + callee + "`, and hangs."
	if w.wanted.IsRecursion {
		what = "This program calls `" + callee + "`, which recurses until it ends in a stack overflow."
	}
	flags := w.Flags
	switch {
	case w.wanted.Wraps:
		what += " It relies on -fwrapv, which makes signed arithmetic wrap."
		if !slices.Contains(flags, "-fwrapv") {
			flags = append(slices.Clone(flags), "-fwrapv")
		}
	case w.wanted.MayOverflow:
		what += " A signed overflow may end it sooner."
	}
	file := w.wanted.Name
	if !filepath.IsAbs(file) {
		file = "./" + file
	}
	executable := w.quoted(strings.TrimSuffix(file, ".c") + ".out")
	// An optimiser may drop a loop that has no effect.
	command := []string{w.Compiler + " -g -O0 -w"}
	for _, word := range slices.Concat(flags, []string{file}, more) {
		command = append(command, w.quoted(word))
	}
	command = append(command, "-lm -o", executable, "&&", executable, "< /dev/null")
	return "/* " + what + "\n *\n *   " + strings.Join(command, " ") + "\n */"
}

var plainWord = regexp.MustCompile(`^[\w./=+,:@%-]+$`)

// quoted spells a word for a shell, in a way that means nothing inside a C comment.
func (w *writer) quoted(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	if !isPrintable(word) {
		w.refuse("%q cannot be written in a command", word)
	}
	word = strings.ReplaceAll(word, "'", `'\''`)
	for _, pair := range []string{"*/", "/*", "??", "??"} {
		word = strings.ReplaceAll(word, pair, pair[:1]+"''"+pair[1:])
	}
	return "'" + word + "'"
}

func isPrintable(text string) bool {
	return utf8.ValidString(text) && !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) })
}

// inclusion brings in the whole file, so that even its static functions can be called.
func (w *writer) inclusion() string {
	path := filepath.ToSlash(cmp.Or(w.wanted.Source, w.Path))
	switch {
	case path == "":
		w.refuse("the text is in no file that a program could include")
	// The name of a header has no escapes.
	case !isPrintable(path) || strings.ContainsAny(path, `"\`) || strings.Contains(path, "??"):
		w.refuse("the path %q cannot be written in an #include", path)
	}
	return "#define main " + renamedMain + "\n" + `#include "` + path + `"`
}
