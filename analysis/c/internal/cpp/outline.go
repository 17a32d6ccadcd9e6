package cpp

import (
	"path"
	"slices"
	"strings"
)

// Outline is what the text of a file shows of the names that it may define, without any preprocessing.
type Outline struct {
	// Names holds the words outside all functions and brackets, but for those of a declaration that is `static`, `extern` or a `typedef`, or only a prototype.
	Names map[string]bool
	// Includes holds the base names of the included files that are no headers.
	Includes []string
	// Arguments holds the words in each call of a macro outside all functions, of which it may make a name.
	Arguments []string
	// Pastes says that one of its own macros joins words.
	Pastes bool
	// MayConstruct says that its own text names a constructor or a destructor.
	MayConstruct bool
	// NamesMain says that the word `main` is anywhere in its code.
	NamesMain bool
}

// Outline reads a text's top level.
func (t *Text) Outline() Outline {
	o := Outline{Names: map[string]bool{}, MayConstruct: t.namesStartup()}
	o.NamesMain = slices.ContainsFunc(t.lexemes, func(l lexeme) bool { return t.spelling(l) == "main" })
	var words []string
	braces, brackets, next, last := 0, 0, 0, ""
	isHidden, isInMacro := false, false
	for i := 0; i < t.Len(); i++ {
		if next < len(t.directives) && t.directives[next].start == i {
			d := &t.directives[next]
			o.noteInclude(t, d)
			o.Pastes = o.Pastes || slices.ContainsFunc(t.lexemes[d.start:d.end], func(l lexeme) bool { return t.spelling(l) == "##" })
			i, next = d.end-1, next+1
			continue
		}
		l := t.lexemes[i]
		text := t.spelling(l)
		// Branches of `#if` may open a function twice, so a brace in the first column is taken to close one.
		if isFirstColumn := l.start == 0 || t.joined[l.start-1] == '\n'; text == "}" && isFirstColumn {
			braces, brackets = 1, 0
		}
		switch {
		case text == "}":
			braces = max(0, braces-1)
		case braces > 0 && text == "{":
			braces++
		case braces > 0:
		case text == "(":
			isInMacro = brackets > 0 && isInMacro || brackets == 0 && last == strings.ToUpper(last)
			brackets++
		case text == ")":
			brackets = max(0, brackets-1)
		case brackets > 0 && isInMacro && l.kind != Punct:
			o.Arguments, words = append(o.Arguments, text), append(words, text)
		case text == "{" || text == ";":
			isPrototype := text == ";" && last == ")" && !slices.Contains(words, "=")
			isAlias := slices.ContainsFunc(words, func(word string) bool { return strings.Trim(word, "_") == "alias" })
			for _, word := range words {
				o.Names[word] = o.Names[word] || !isHidden && !isPrototype || isAlias
			}
			if words, isHidden = words[:0], false; text == "{" {
				braces++
			}
		case brackets == 0 && (text == "static" || text == "typedef" || text == "extern" && !t.isDefinitionAfter(i)):
			isHidden = true
		case l.kind == Word && (brackets == 0 || last == "*" || last == "(") || text == "=":
			words = append(words, text)
		}
		last = text
	}
	return o
}

// isDefinitionAfter reports whether a body or an initialiser comes before the next semicolon.
func (t *Text) isDefinitionAfter(index int) bool {
	for _, l := range t.lexemes[index:] {
		if text := t.spelling(l); text == ";" || text == "{" || text == "=" {
			return text != ";"
		}
	}
	return false
}

func (o *Outline) noteInclude(t *Text, d *directive) {
	if d.end-d.start < 3 || t.spelling(t.lexemes[d.start+1]) != "include" || t.lexemes[d.start+2].kind != String {
		return
	}
	if name := path.Base(strings.Trim(t.spelling(t.lexemes[d.start+2]), `"`)); !strings.HasSuffix(name, ".h") {
		o.Includes = append(o.Includes, name)
	}
}
