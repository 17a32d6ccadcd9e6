package repro

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// heading is the comment that says what the program does, and how to build it.
func (w *writer) heading() string {
	what := "This program calls `" + w.Root.Name + "`, and hangs."
	if w.wanted.IsRecursion {
		what = "This program calls `" + w.Root.Name + "`, which recurses until it ends in a stack overflow."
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
	for _, flag := range flags {
		command = append(command, w.quoted(flag))
	}
	command = append(command, w.quoted(file), "-lm -o", executable, "&&", executable, "< /dev/null")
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
	var text strings.Builder
	for _, header := range w.impliedHeaders() {
		text.WriteString("#include <" + header + ">\n")
	}
	text.WriteString("#define main " + renamedMain + "\n")
	if w.wanted.IsForReplay {
		return text.String() + w.Text
	}
	path := filepath.ToSlash(cmp.Or(w.wanted.Source, w.Path))
	switch {
	case path == "":
		w.refuse("the text is in no file that a program could include")
	// The name of a header has no escapes.
	case !isPrintable(path) || strings.ContainsAny(path, `"\`) || strings.Contains(path, "??"):
		w.refuse("the path %q cannot be written in an #include", path)
	}
	return text.String() + `#include "` + path + `"`
}
