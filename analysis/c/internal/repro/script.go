package repro

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
)

// script holds the results of a function: some that it returns once, and then some that it repeats.
type script struct{ once, repeated []string }

// newStream is the pick of a function that opens a file.
const newStream = "a stream"

// scripts sorts the picks by their functions.
func (w *writer) scripts() map[string]*script {
	scripts := map[string]*script{}
	for i, pick := range slices.Concat(w.wanted.Choices, w.wanted.Repeats) {
		name, isCall := strings.CutSuffix(pick.Name, "()")
		switch {
		case !isCall:
			w.refuse("the witness needs the uninitialised `%s` to be %s, which a caller cannot arrange", pick.Name, pick.Value)
		case w.linked[name] == nil || w.isDefined(name):
			w.refuse("the witness picks the result of `%s`, which a test cannot replace", name)
		case scripts[name] == nil:
			scripts[name] = &script{}
		}
		if w.err != nil {
			return nil
		}
		value := "1"
		if result := w.resultOf(name); pick.Value != newStream || result.Kind != ctype.Pointer {
			value = w.literal(pick, result)
		}
		if s := scripts[name]; i < len(w.wanted.Choices) {
			s.once = append(s.once, value)
		} else {
			s.repeated = append(s.repeated, value)
		}
	}
	return scripts
}

// scriptedFunctions defines those of the scripts. The linker prefers them to the C library's.
func (w *writer) scriptedFunctions(scripts map[string]*script) (definitions []string) {
	hasStreams := false
	for _, name := range slices.Sorted(maps.Keys(scripts)) {
		s, result := scripts[name], w.resultOf(name)
		end, readsStream := endOf(name)
		switch last := len(s.once) - 1; {
		case len(s.repeated) > 0:
		case end != "":
			s.repeated = []string{end}
		default:
			// A witness leaves out the calls whose results do not matter, so the last pick may be due later.
			s.once, s.repeated = s.once[:last], s.once[last:]
		}
		typeName, picks := w.resultName(result), slices.Concat(s.once, s.repeated)
		pickType, returned := typeName, "pick"
		if result.Kind == ctype.Pointer {
			pickType, returned = "int", "pick ? lariat_tmpfile() : 0"
		}
		lines := []string{
			fmt.Sprintf("static const %s picks[] = {%s};", pickType, strings.Join(picks, ", ")),
			"static int next;",
			pickType + " pick = picks[next];",
			fmt.Sprintf("if (++next == %d) next = %d;", len(picks), len(s.once)),
		}
		if readsStream {
			hasStreams, lines = true, append(lines, "lariat_input_has_ended = pick == "+end+";")
		}
		lines = append(lines, "return "+returned+";")
		definitions = append(definitions, w.replacement(name, typeName, "void", "\n"+strings.Join(indented(lines), "\n")+"\n"))
	}
	// The library's own would not know that a script has come to its end.
	if hasStreams && w.used["feof"] && scripts["feof"] == nil && !w.isDefined("feof") {
		definitions = append(definitions, w.replacement("feof", "int", "void", " return lariat_input_has_ended; "))
	}
	return definitions
}

// endOf returns what a function gives once its input has run out, or "" if it reads none.
func endOf(function string) (value string, readsStream bool) {
	switch strings.TrimSuffix(function, "_unlocked") {
	case "getchar", "getc", "fgetc", "getwchar", "getwc", "fgetwc", "scanf", "fscanf", "getline", "getdelim":
		return "-1", true
	case "fgets", "fread":
		return "0", true
	case "getopt", "getopt_long":
		return "-1", false
	case "feof":
		return "1", false
	case "read", "pread", "recv", "recvfrom", "readdir", "fopen", "fdopen":
		return "0", false
	}
	return "", false
}
