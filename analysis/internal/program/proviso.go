package program

// ProvisoKind is the class of a [Proviso].
type ProvisoKind string

// The kinds that are conditions: the code does not show them.
const (
	Chain     ProvisoKind = "chain"
	Input     ProvisoKind = "input"
	Unchanged ProvisoKind = "unchanged"
	Rounding  ProvisoKind = "rounding"
	Header    ProvisoKind = "header"
	InRange   ProvisoKind = "range"
)

// The kinds that hold of every valid run. They are kept apart because they cost time, or give a poorer answer.
const (
	// Scan says that a read is inside its array. With it, a loop that only runs off an array would seem to end.
	Scan ProvisoKind = "scan"
	// Strings, Shifts and Built keep ghost counts: of characters, of bits, and of nodes that the function linked itself.
	Strings ProvisoKind = "strings"
	Shifts  ProvisoKind = "shifts"
	Built   ProvisoKind = "built"
	// Gaps counts the steps of a counter to the remainder that a test waits for.
	Gaps ProvisoKind = "gaps"
	// Whole keeps a computed bound in a variable, so that an invariant can speak of it.
	Whole ProvisoKind = "whole"
	// Limits says that a bound which other code changes still fits its type.
	Limits ProvisoKind = "limits"
)

// IsCondition reports whether a proof that needs this kind is conditional.
func (k ProvisoKind) IsCondition() bool {
	return k == Chain || k == Input || k == Unchanged || k == Rounding || k == Header || k == InRange
}

// Proviso is something that a proof may take as given, if it says so. One without a Subject is on whenever another of its kind is.
type Proviso struct {
	Kind    ProvisoKind
	Subject Subject
}

// Subject is what a proviso is about.
type Subject struct {
	Kind SubjectKind
	// Name is in the user's words, and so is Type, for the kinds that have one.
	Name, Type string
	// Cause is set for an Unmodelled subject.
	Cause Cause
}

// SubjectKind is the class of a subject.
type SubjectKind uint8

// The kinds of subject.
const (
	// Everything is for a proviso that is on or off as a whole.
	Everything SubjectKind = iota + 1
	// Spelt is a value, a link, a stream or an array.
	Spelt
	Unmodelled
	// LinksOf is every link of the name, and PositionIn is how far the stream of that name has been read.
	LinksOf
	PositionIn
	// ChainAfter is the rest of a chain, from the pointer of that name on.
	ChainAfter
	// FitsType, NotAtEnd and NotNearEnd say where the value lies in the type.
	FitsType
	NotAtEnd
	NotNearEnd
)

// Overall returns the proviso of a kind that is on or off as a whole.
func Overall(kind ProvisoKind) Proviso { return Proviso{kind, Subject{Kind: Everything}} }

// Named returns the subject of some name. Without a name there is no subject.
func Named(name string) Subject {
	if name == "" {
		return Subject{}
	}
	return Subject{Kind: Spelt, Name: name}
}

// SubjectOf returns the subject that is an unknown value.
func SubjectOf(cause Cause) Subject {
	if cause.Kind == Expression || cause == (Cause{}) {
		return Named(cause.Subject)
	}
	return Subject{Kind: Unmodelled, Cause: cause}
}

// Provided is Then under its proviso, and else Otherwise. Only [Block.Resolved] reads it.
type Provided struct {
	Proviso
	// About is the value that it tells more of. By is the code that an Unchanged speaks of.
	About           Expr
	By              Writer
	Then, Otherwise Expr
}

func (Provided) expr() {}

// Resolved returns the statements and the condition of a block with only some provisos on.
func (b *Block) Resolved(on func(Proviso) bool) ([]Statement, Expr) {
	if !b.HasProvisos {
		return b.Statements, b.Cond
	}
	resolve := func(e Expr) Expr {
		return Rewrite(e, func(e Expr) Expr {
			p, ok := e.(Provided)
			switch {
			case !ok:
				return e
			case on(p.Proviso):
				return p.Then
			}
			return p.Otherwise
		})
	}
	var statements []Statement
	for _, s := range b.Statements {
		switch s := MapStatement(s, resolve).(type) {
		case Given:
			if _, isTrivial := s.Fact.(Number); !isTrivial {
				statements = append(statements, s)
			}
		case Assign:
			var changes Assign
			for i, target := range s.Targets {
				if s.Values[i] != Expr(target) {
					changes.Add(target, s.Values[i])
				}
			}
			statements = append(statements, changes)
		}
	}
	return statements, resolve(b.Cond)
}
