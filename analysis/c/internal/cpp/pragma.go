package cpp

import (
	"slices"
	"strconv"
	"strings"
)

// pack is a value of `#pragma pack`, and the label that it was pushed with.
type pack struct {
	limit uint8
	label string
}

func (p *preprocessor) pragma(line []Token) {
	if len(line) == 0 {
		return
	}
	name := ""
	if len(line) > 2 && line[2].Kind == String {
		name = strings.Trim(line[2].Text, `"`)
	}
	switch line[0].Text {
	case "once":
		p.once[p.file().Identity] = true
	case "push_macro":
		p.pushed[name] = append(p.pushed[name], p.macros[name])
	case "pop_macro":
		if saved := p.pushed[name]; len(saved) > 0 {
			p.macros[name], p.pushed[name] = saved[len(saved)-1], saved[:len(saved)-1]
		}
	case "weak":
		for _, t := range line[1:] {
			p.Weak = append(p.Weak, t.Text)
		}
		if len(line) > 2 {
			p.Aliases[line[1].Text] = line[len(line)-1].Text
		}
	case "redefine_extname":
		if len(line) > 2 {
			p.Aliases[line[1].Text] = line[2].Text
		}
	case "GCC":
		if len(line) > 1 && (line[1].Is("target") || line[1].Is("optimize")) && !p.file().System {
			p.Doubtful, p.Unsettled = append(slices.Clip(p.Doubtful), "__"), append(slices.Clip(p.Unsettled), "__SSE", "__MMX", "__OPTIMIZE", "__NO_INLINE", "__FINITE_MATH")
		}
	case "omp":
		if p.macros["_OPENMP"] != nil {
			p.gap(Token{In: p.file().Inclusion}, openMP, "", "the build's `#pragma omp` changes no result here")
		}
	case "pack":
		p.pack(line[1:])
	}
}

func (p *preprocessor) pack(operands []Token) {
	var action, label string
	limit, given := uint64(0), false
	for _, t := range operands {
		switch {
		case t.Kind == Number:
			limit, _ = strconv.ParseUint(t.Text, 0, 8)
			given = true
		case t.Kind == Word && action == "":
			action = t.Text
		case t.Kind == Word:
			label = t.Text
		}
	}
	switch top := len(p.packs) - 1; {
	case action == "":
		p.packs[top].limit = uint8(limit)
	case action == "push" && given:
		p.packs = append(p.packs, pack{uint8(limit), label})
	case action == "push":
		p.packs = append(p.packs, pack{p.packs[top].limit, label})
	case action == "pop":
		for i, pushed := range slices.Backward(p.packs) {
			if label != "" && pushed.label == label {
				top = i
				break
			}
		}
		p.packs = p.packs[:max(1, top)]
	}
}

// pragmaOperator obeys `_Pragma("...")`, whose name has been read.
func (s *scanner) pragmaOperator() {
	if !s.atParenthesis() {
		return
	}
	s.raw()
	if text, ok := s.next(); ok && text.Kind == String {
		_, body, _ := strings.Cut(text.Text[:len(text.Text)-1], `"`)
		s.pragma(tokensOf(strings.NewReplacer(`\"`, `"`, `\\`, `\`).Replace(body)))
		s.next()
	}
}

func (p *preprocessor) setLine(hash Token, operands []Token) {
	if len(operands) == 0 {
		return
	}
	if number, err := strconv.Atoi(operands[0].Text); err == nil {
		line, _ := hash.In.Text.lines().UTF16(hash.Span.End)
		p.file().lineShift = number - line - 2
	}
}
