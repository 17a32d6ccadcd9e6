package lower

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"maps"
	"slices"
	"strings"
	"sync"

	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// makeRoutines builds the graph of calls.
func (f *file) makeRoutines(items []*syntax.Item) {
	declarations := sync.OnceValue(func() []byte { return f.digestOfDeclarations(items) })
	for _, definition := range f.survey.Functions {
		f.routines[definition] = f.newRoutine(definition, declarations)
	}
	for _, definition := range f.survey.Functions {
		r := f.routines[definition]
		for _, call := range definition.Calls {
			callee := f.routines[call.Callee]
			if callee != nil && !slices.Contains(r.Callees, callee) {
				r.Callees = append(r.Callees, callee)
			}
			if call.IsPlain {
				r.Sites = append(r.Sites, program.Site{Callee: callee, Span: call.Node.Span()})
				if last := len(callee.Callers) - 1; last < 0 || callee.Callers[last] != r {
					callee.Callers = append(callee.Callers, r)
				}
			}
		}
		if len(definition.Cycle) > 0 && definition.Cycle[0] == definition {
			f.makeCycle(definition.Cycle)
		}
	}
	if f.Entry == "" {
		f.findClosed()
	} else {
		f.findReached()
	}
}

func (f *file) newRoutine(definition *survey.Function, declarations func() []byte) *program.Routine {
	header := definition.Tokens[:max(1, len(definition.Tokens)-len(definition.Body.Tokens))]
	r := &program.Routine{
		Name: definition.Name, Header: syntax.SpanOf(header), Extent: syntax.SpanOf(definition.Tokens),
		Size: len(definition.Body.Tokens), Height: definition.Height, IsExposed: f.survey.IsExposed(definition),
		Sketch: func() *program.Body { return f.sketch(definition) }, NoReturn: f.says(definition.Name, "noreturn"),
	}
	r.Lower = func(ctx context.Context, plan program.Plan) (*program.Function, error) {
		f.lowering.Lock()
		defer f.lowering.Unlock()
		graph, _, cause := f.graphOf(ctx, definition, plan)
		if cause != "" {
			return nil, errors.New(cause)
		}
		return graph, ctx.Err()
	}
	r.Digest = func() string {
		digest := sha256.New()
		fmt.Fprintf(digest, "%q %v", declarations(), r.Reach)
		hashTokens(digest, definition.Tokens)
		for _, note := range f.notesBetween(f.before[definition.Item], r.Extent.End) {
			fmt.Fprintf(digest, "%q", note.Text)
			for _, name := range slices.Sorted(maps.Keys(note.Macros)) {
				if expansion := note.Macros[name]; expansion != nil {
					hashTokens(digest, expansion.Tokens)
				}
			}
		}
		return string(digest.Sum(nil))
	}
	return r
}

func (f *file) makeCycle(members []*survey.Function) {
	cycle, isMember, unsupported := make([]*program.Routine, len(members)), map[*survey.Function]bool{}, ""
	for i, member := range members {
		cycle[i], isMember[member] = f.routines[member], true
	}
	for _, member := range members {
		if slices.ContainsFunc(member.Calls, func(c survey.Call) bool { return isMember[c.Callee] && !c.IsPlain }) {
			unsupported = "a recursion through the library, an alias or code that was not read"
		}
	}
	for i, r := range cycle {
		r.Cycle, r.Obstacle, r.Unsupported = cycle, members[i].Recursion(), unsupported
	}
}

// findClosed marks the `static` functions whose callers are all seen. One that nothing calls yet is judged for all arguments.
func (f *file) findClosed() {
	for definition, r := range f.routines {
		if declared := f.functions[r.Name]; declared != nil && declared.isStatic && !f.IsHeader && !f.survey.IsExposed(definition) {
			r.Reach = program.Closed
		}
	}
	for _, definition := range f.survey.Functions {
		r := f.routines[definition]
		members := r.Members()
		isCalled := func(member *program.Routine) bool {
			return member.Reach == program.Open || slices.ContainsFunc(member.Callers, func(caller *program.Routine) bool { return !caller.IsWith(r) })
		}
		if members[0] == r && !slices.ContainsFunc(members, isCalled) {
			for _, member := range members {
				member.Reach = program.Open
			}
		}
	}
}

// findReached marks the functions of a whole program.
func (f *file) findReached() {
	var pending []*program.Routine
	for definition, r := range f.routines {
		switch r.Reach = program.Unreached; {
		case f.survey.IsExposed(definition) || f.servesSystem(r.Name):
			r.Reach, pending = program.Escaping, append(pending, r)
		case r.Name == f.Entry:
			r.Reach, pending = program.Start, append(pending, r)
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		for _, callee := range pending[0].Callees {
			if callee.Reach == program.Unreached {
				callee.Reach, pending = program.Closed, append(pending, callee)
			}
		}
	}
	for _, r := range f.routines {
		r.Callers = slices.DeleteFunc(r.Callers, func(caller *program.Routine) bool { return caller.Reach == program.Unreached })
	}
	for _, r := range f.routines {
		if r.Reach == program.Start && slices.ContainsFunc(r.Callers, func(caller *program.Routine) bool { return !caller.IsWith(r) }) {
			r.Reach = program.Escaping
		}
	}
}

// servesSystem reports whether the compiler or the library may call a function that the file defines.
// A copy of a struct may become `memcpy`, and `printf` may end in `puts` or in `_write`.
func (f *file) servesSystem(name string) bool {
	declared := f.functions[name]
	if declared == nil || declared.isStatic || name == f.Entry || strings.HasPrefix(name, "__VERIFIER_") {
		return false
	}
	return strings.HasPrefix(name, "_") || slices.Contains([]string{"memcpy", "memmove", "memset", "memcmp", "puts", "putchar", "fputc", "fwrite"}, name)
}

// digestOfDeclarations hashes all that the functions share.
func (f *file) digestOfDeclarations(items []*syntax.Item) []byte {
	digest := sha256.New()
	for _, item := range items {
		if item.Body == nil {
			hashTokens(digest, item.Tokens)
		}
	}
	fmt.Fprintf(digest, "%v %q %q %v %q %v %s", f.Target, f.Unseen, f.Entry, f.IsHeader, f.Weak, f.Aliases, f.survey.Shared())
	return digest.Sum(nil)
}

func hashTokens(digest hash.Hash, tokens []syntax.Token) {
	var text []byte
	for _, t := range tokens {
		text = append(append(text, t.Text...), 0, t.Pack)
	}
	digest.Write(text)
}

func (f *file) notesBetween(start, end int) []syntax.Note {
	from := func(offset int) int {
		at, _ := slices.BinarySearchFunc(f.notes, offset, func(n syntax.Note, offset int) int { return n.Span.Start - offset })
		return at
	}
	return f.notes[from(min(start, end)):from(end)]
}

// ownRoutines returns those of the main file, with the obstacles that their recursions are.
func (f *file) ownRoutines() (routines []*program.Routine, obstacles []source.Error) {
	for _, definition := range f.survey.Functions {
		if r := f.routines[definition]; !definition.InHeader() {
			if routines = append(routines, r); len(r.Cycle) > 0 {
				obstacles = append(obstacles, r.Obstacle)
			}
		}
	}
	return routines, obstacles
}
