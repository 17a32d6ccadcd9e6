package syntax

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
)

// needed drops the items of headers that can have no bearing on the main file,
// or on the words given. It goes by names alone, and errs toward keeping.
func (b brackets) needed(pieces []piece, words []Token, keepsVariables bool) []piece {
	declaring, keep := make(map[string][]int, len(pieces)), make([]bool, len(pieces))
	pending := [][]Token{words}
	for n, p := range pieces {
		if keep[n] = b.tokens[p.start].In.IsMain || b.tokens[p.end-1].In.IsMain || b.actsUnnamed(p) || keepsVariables && b.mayDefineVariable(p); keep[n] {
			pending = append(pending, b.tokens[p.start:p.end])
			continue
		}
		b.declared(p, func(name string) { declaring[name] = append(declaring[name], n) })
	}
	for ; len(pending) > 0 && len(declaring) > 0; pending = pending[1:] {
		for i, t := range pending[0] {
			if t.Kind != cpp.Word || i > 0 && (pending[0][i-1].Is(".") || pending[0][i-1].Is("->")) {
				continue
			}
			for _, n := range declaring[t.Text] {
				if !keep[n] {
					keep[n], pending = true, append(pending, b.tokens[pieces[n].start:pieces[n].end])
				}
			}
			delete(declaring, t.Text)
		}
	}
	n := -1
	return slices.DeleteFunc(pieces, func(piece) bool { n++; return !keep[n] })
}

func (p piece) headerEnd() int {
	if p.body > 0 {
		return p.body
	}
	return p.end
}

// actsUnnamed reports whether an item may matter though this file never names it: other files, or the loader, may use it.
func (b brackets) actsUnnamed(p piece) bool {
	defines, local, isExtern, isInline := p.body > 0, false, false, false
	for i := p.start; i < p.headerEnd(); i = b.after(i) {
		t := b.tokens[i]
		defines, local = defines || t.Is("="), local || t.Is("static")
		isExtern, isInline = isExtern || t.Is("extern"), isInline || isKeyword(t, "inline")
	}
	if last := b.tokens[p.end-1]; last.In.Standard || isExtern && isInline && last.In.System {
		return false
	}
	return defines && !local || slices.ContainsFunc(b.tokens[p.start:p.headerEnd()], func(t Token) bool {
		name := cpp.AttributeName(t.Text)
		return name == "constructor" || name == "destructor" || name == "alias" || name == "section"
	})
}

// mayDefineVariable finds an item of the project's such as `int count;`, which is no prototype and defines more than a type.
func (b brackets) mayDefineVariable(p piece) bool {
	if p.body > 0 || p.end-p.start < 3 || b.tokens[p.start].In.System || b.tokens[p.end-2].Is("}") {
		return false
	}
	for i := p.start; i+1 < p.end; i = b.after(i) {
		t := b.tokens[i]
		isPrototype := IsName(t) && b.tokens[i+1].Is("(") && !b.tokens[min(i+2, p.end-1)].Is("*")
		if t.Is("static") || t.Is("extern") || t.Is("typedef") || isPrototype {
			return false
		}
	}
	return true
}

// declared visits the names that an item may declare. It passes over parameters, values and attributes.
func (b brackets) declared(p piece, visit func(name string)) {
	for i := p.start; i+1 < p.headerEnd() || i+1 == p.body; i++ {
		t, next := b.tokens[i], b.tokens[i+1]
		afterNext := b.tokens[min(i+2, p.end-1)]
		switch {
		case next.Is("(") && (classOf(t) == annotation || t.Is(")")), t.Is("=") && next.Is("{"):
			i = b.after(i+1) - 1
		case !IsName(t) || next.Is("*") || IsName(next):
		case next.Is("(") && !afterNext.Is("*"):
			visit(t.Text)
			// It may be a type's name before a declarator in parentheses.
			if end := b.after(i + 1); end > i+4 && (end >= p.end || !b.tokens[end].Is("(") && !b.tokens[end].Is("[")) {
				i = end - 1
			}
		case !next.Is("("):
			visit(t.Text)
		}
	}
}
