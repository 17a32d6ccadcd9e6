package cpp

import (
	"slices"
	"strings"
)

// Limits on the headers of one file.
const (
	maxIncludeDepth = 200
	maxInclusions   = 100_000
	maxIncluded     = 5_000_000 // tokens, counting each file once
)

// notFound ends the assumption about a missing header.
const notFound = " was not found, and changes nothing here"

// Request is an `#include`.
type Request struct {
	Name         string
	Angled, Next bool
	// Probe marks a `__has_include`, for which a header need not exist.
	Probe bool
	// From is the file that holds it. For the prelude that has no Path.
	From *Inclusion
}

func (p *preprocessor) include(hash Token, directive string, operands []Token) {
	request, ok := p.request(operands, directive == "include_next")
	if !ok {
		text := "`#" + directive + " " + Spell(operands) + "`"
		p.gap(hash, text, text+p.inHeader()+" names no file; a macro in it may need -D", "the header of "+text+notFound)
		p.emitUnseen(hash, "the code that "+text+" inserts")
		return
	}
	header, err := p.Find(request)
	name := quoted(request.Name)
	if err != nil {
		subject := name
		if within := p.inHeader(); within != "" {
			subject += ", included" + within + ","
		}
		p.gap(hash, name, subject+" "+err.Error(), name+notFound)
		p.emitUnseen(hash, "the code in "+name+", which was not found")
		return
	}
	if p.once[header.Identity] {
		return
	}
	if _, seen := p.once[header.Identity]; !seen {
		p.included += header.Text.Len()
	}
	p.once[header.Identity] = directive == "import"
	switch p.inclusions++; {
	case len(p.files) > maxIncludeDepth:
		p.refuse(hash, "`#include` is nested more deeply than the limit of %d%s", maxIncludeDepth, p.cycleThrough(header))
	case p.inclusions > maxInclusions:
		p.refuse(hash, "headers are included more often than the limit of %d times", maxInclusions)
	case p.included > maxIncluded || len(p.Tokens)+p.elided > maxIncluded+p.files[0].Text.Len():
		p.refuse(hash, "the headers hold more than the limit of %d tokens", maxIncluded)
	}
	p.spend(0, hash)
	isMainAgain := header.Identity == p.files[0].Identity
	p.files = append(p.files, &file{Inclusion: &Inclusion{Header: header, IsMainAgain: isMainAgain, At: hash.Place()}})
	if !header.System {
		p.file().unread = header.Text.contracts
	}
	p.checkTrigraphs(hash)
}

// request reads the name of a header, which macros may give.
func (p *preprocessor) request(operands []Token, next bool) (Request, bool) {
	if len(operands) > 0 && operands[0].Kind != String && !operands[0].Is("<") {
		operands = p.expandAll(operands, false)
	}
	r := Request{Next: next, From: p.file().Inclusion}
	switch end := slices.IndexFunc(operands, func(t Token) bool { return t.Is(">") }); {
	case len(operands) == 0:
	case operands[0].Kind == String && operands[0].Text[0] == '"':
		r.Name = operands[0].Text[1 : len(operands[0].Text)-1]
	case operands[0].Is("<") && end > 0:
		r.Name, r.Angled = join(operands[1:end]), true
	}
	return r, r.Name != ""
}

// cycleThrough names the files that lead from a header back to itself, if any do.
func (p *preprocessor) cycleThrough(header Header) string {
	names := []string{quoted(baseName(header.Path))}
	for _, f := range slices.Backward(p.files) {
		if names = append(names, quoted(baseName(f.Path))); f.Identity == header.Identity {
			slices.Reverse(names)
			return ", in a cycle that has no include guard: " + strings.Join(names, " → ")
		}
	}
	return ""
}

func baseName(path string) string { return path[strings.LastIndexAny(path, `/\`)+1:] }

func quoted(name string) string { return "`" + Spell([]Token{{Text: name}}) + "`" }
