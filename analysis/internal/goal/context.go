package goal

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strings"

	"lariat/analysis/internal/program"
)

// The parts of a goal's context start with these.
const (
	ownPart     = "at"
	calleesPart = "callees:"
	callersPart = "callers:"
	readingPart = "reading:"
)

// Reliance says which parts of a goal's context a result is tied to.
type Reliance struct {
	// Stem is all the code before the loop, and Project the other files that the exact form may lead into.
	Stem, Callees, Callers, Project bool
}

// Relied returns those parts of the goal's context.
func (g *Goal) Relied(on Reliance) (parts []string) {
	for part := range strings.FieldsSeq(g.Context) {
		isRelied := on.Stem
		switch {
		case strings.HasPrefix(part, calleesPart):
			isRelied = on.Callees
		case strings.HasPrefix(part, callersPart):
			isRelied = on.Callers
		case strings.HasPrefix(part, readingPart):
			isRelied = on.Project
		}
		if isRelied {
			parts = append(parts, part)
		}
	}
	return parts
}

// contextOf returns the parts of a loop's context that cover other functions.
func (u *Unit) contextOf(r *program.Routine) string {
	if r == nil {
		return u.reading
	}
	var callees []any
	for _, callee := range r.Callees {
		callees = append(callees, u.codeOf(callee))
	}
	return " " + calleesPart + hashOf(callees...) + " " + callersPart + u.callersOf(r) + u.reading
}

// codeOf hashes a routine and all that it calls.
func (u *Unit) codeOf(r *program.Routine) string {
	members := r.Members()
	if u.below[members[0]] == "" {
		var parts []any
		for _, member := range members {
			// Results spell code as it is written.
			parts = append(parts, member.Digest(), u.Text[member.Extent.Start:member.Extent.End])
			for _, comment := range u.contractOf(member) {
				parts = append(parts, comment.Text)
			}
			for _, callee := range member.Callees {
				if !callee.IsWith(r) {
					parts = append(parts, u.codeOf(callee))
				}
			}
		}
		u.below[members[0]] = hashOf(parts...)
	}
	return u.below[members[0]]
}

// callersOf hashes all the code that decides with which arguments a routine is judged.
func (u *Unit) callersOf(r *program.Routine) string {
	members := r.Members()
	if r.Reach != program.Closed && (r.Reach != program.Start || len(r.Cycle) == 0) {
		return fmt.Sprint(r.Reach)
	}
	if u.around[members[0]] == "" {
		parts := []any{u.codeOf(r)}
		for _, member := range members {
			for _, caller := range member.Callers {
				if !caller.IsWith(r) {
					parts = append(parts, u.codeOf(caller), u.callersOf(caller))
				}
			}
		}
		u.around[members[0]] = hashOf(parts...)
	}
	return u.around[members[0]]
}

func hashOf(parts ...any) string {
	digest := sha256.New()
	for _, part := range parts {
		text := fmt.Sprint(part)
		fmt.Fprint(digest, len(text), ":", text)
	}
	return hex.EncodeToString(digest.Sum(nil))
}
