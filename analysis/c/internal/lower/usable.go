package lower

import (
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// runsOut holds the functions that sooner or later give a null pointer, even to a loop that does nothing with it but pass it on.
var runsOut = strings.Fields("fgets readdir strtok strtok_r strsep fopen fdopen opendir popen tmpfile index rindex strchr strrchr strstr strpbrk memchr")

// requireUsable keeps a witness from giving the system a null pointer, and from releasing what may be used again.
func (l *lowerer) requireUsable(n *syntax.Node, operands []operand) {
	name := n.CalleeName()
	l.noteUses(n, operands)
	l.noteBuffers(n, operands)
	l.noteResult(n)
	if library.Sends(name) && l.file.survey.MakesChannels {
		l.bar("whether `" + n.Text() + "` raises SIGPIPE")
	}
	if library.Releases(name) && len(operands) > 0 && !survey.IsNull(operands[0].node) && l.mayBeUsedAgain(operands[0].node) {
		l.bar("whether `" + n.Text() + "` releases something twice")
	}
	if len(l.openLoops) > 0 && slices.Contains(runsOut, name) {
		l.bar("the result of `" + n.Text() + "`")
	}
	if (name == "div" || name == "ldiv" || name == "lldiv") && len(operands) == 2 {
		l.assume(trapsOnZero)
		l.jumpIf(equal(operands[1].expr, zero), nil)
	}
	if slices.Contains([]string{"free", "realloc", "strtok"}, name) {
		return
	}
	for _, o := range operands {
		if o.typ.Kind == ctype.Pointer && !library.IsStandardStream(o.node.Text()) {
			l.requireNonNull(o)
		}
	}
}

func (l *lowerer) requireNonNull(pointer operand) {
	if _, isRead := baseOf(pointer.expr).(*program.Derived); isRead || l.mayStayNull(pointer.node) {
		l.bar("whether `" + pointer.node.Text() + "` is null")
	}
}

// mayStayNull reports whether a pointer is a shared variable, which starts so, or one that a known caller sets.
func (l *lowerer) mayStayNull(pointer *syntax.Node) bool {
	s := l.named(pointer)
	return s != nil && (s.shared || s.isParameter && (l.depth > 0 || slices.Contains(l.plan.Enters, l.file.routines[l.function])))
}

// requireSurvival keeps a witness out of `main` if a constructor may end the run.
func (l *lowerer) requireSurvival() {
	if name := l.file.survey.FatalConstructor(); name != "" {
		l.bar("whether the constructor `" + name + "` ends the run")
	}
	if l.file.hasConstructors {
		// What a constructor does is not lowered here, so only a replay can show that it does not crash.
		l.assume(program.ValidMemory)
	}
}

// bar keeps every witness from passing.
func (l *lowerer) bar(what string) {
	passes := program.Maybe(what)
	passes.OnlyStops = true
	l.stopUnless(passes)
}

// requireValid keeps a witness from following a link in a loop, even if nothing uses the value. Only a ring could be followed for ever.
func (l *lowerer) requireValid(p *place) {
	if len(l.openLoops) > 0 && l.mayFollowLink(p) {
		l.bar("the memory read `" + p.node.Text() + "`")
	}
}

// requireNoRace keeps a witness from reading what a thread, a handler or a callback of the file's may write meanwhile.
// A proof may assume that there is no such race, but the writer is likely to be what ends a wait.
func (l *lowerer) requireNoRace(p *place) {
	s := p.root
	if l.root == nil || p.node == nil || s != nil && (!l.file.isSteady(s) || !s.shared && s.typ.IsScalar() && !l.function.Addressed[s.name]) {
		return
	}
	var names []string
	if name := survey.WrittenName(p.node); name != "" && (s == nil || s.shared || !p.isWhole()) {
		names = append(names, name)
	}
	if p.isWhole() && (!s.shared || l.file.survey.Addressed[s.name]) || p.node.Kind == syntax.Dereference {
		names = append(names, "")
	}
	for _, name := range names {
		if racer := l.file.survey.RacerFor(name, l.root); racer != "" {
			l.bar("whether `" + racer + "` changes `" + p.node.Text() + "` meanwhile")
			return
		}
	}
}

// mayFollowLink reports whether a read is of a link, or of a pointer or a struct by way of a variable that moves.
func (l *lowerer) mayFollowLink(p *place) bool {
	t := p.typ
	if t.Kind == ctype.Pointer && p.base.Layout != nil && t.Elem.Layout == p.base.Layout {
		return true
	}
	start := slices.IndexFunc(p.node.Tokens, func(token syntax.Token) bool { return token.Kind == cpp.Word })
	leadsOn := t.Layout != nil || t.Kind == ctype.Pointer && (t.Elem.Layout != nil || t.Elem.Kind == ctype.Void)
	return leadsOn && start >= 0 && l.function.Assigned[p.node.Tokens[start].Text]
}

// mayBeUsedAgain is for a pointer that is released. In a loop, only one that each iteration gets afresh is safe.
func (l *lowerer) mayBeUsedAgain(pointer *syntax.Node) bool {
	tokens, name := l.function.Body.Tokens, pointer.Tokens[0].Text
	at := slices.IndexFunc(tokens, func(t syntax.Token) bool { return t.Place() == pointer.Tokens[0].Place() })
	isLastUse := at >= 0 && len(pointer.Tokens) == 1 && !syntax.Mentions(tokens[at+1:], name, "goto")
	first := slices.IndexFunc(tokens, func(t syntax.Token) bool { return t.Text == name })
	if isLastUse && !l.function.Assigned[name] && first+2 < at && tokens[first+1].Is("=") && syntax.Mentions(tokens[first+2:first+3], "malloc", "calloc", "strdup", "fopen") {
		return l.depth == 0 && len(l.openLoops) > 0 && tokens[first].Place().Start < l.openLoops[len(l.openLoops)-1].Extent.Start
	}
	return !isLastUse || len(l.openLoops) > 0 || l.depth > 0 || l.function.Cycle != nil
}

// baseOf returns the variable or the memory that a pointer is made from, or nil.
func baseOf(pointer program.Expr) program.Expr {
	switch e := pointer.(type) {
	case program.Binary:
		return baseOf(e.Left)
	case *program.Variable:
		return e
	case *program.Derived:
		if e.Kind == program.Load {
			return e
		} else if e.Kind == program.Cast || e.Kind == program.Address && e.Place.Root == nil {
			return baseOf(e.Operands[0])
		}
	}
	return nil
}
