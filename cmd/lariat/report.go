package main

import (
	"cmp"
	"slices"

	"lariat/analysis"
	"lariat/internal/source"
)

// verdictError is the verdict of a file that cannot be read.
const verdictError analysis.Verdict = "error"

// fileReport is what every format prints from. Its exported fields, and those
// of the types inside it, are the JSON format, and must stay.
type fileReport struct {
	File       string           `json:"file"`
	Verdict    analysis.Verdict `json:"verdict"`
	Loops      []loopReport     `json:"loops,omitzero"`
	Recursions []loopReport     `json:"recursions,omitempty"`
	// Broken holds the `requires` comments that cannot be used, and the calls that may break one.
	Broken    []note `json:"broken,omitempty"`
	Obstacles []note `json:"obstacles,omitempty"`
	Warnings  []note `json:"warnings,omitempty"`
	Errors    []note `json:"errors,omitempty"`

	// contractObligations are those of the calls that keep a contract.
	contractObligations string
	// cuts are the places whose search the clock stopped.
	cuts []place
}

// fill takes the verdicts and the reports of a file's checks.
func (r *fileReport) fill(lines *source.Lines, file *analysis.File, verdicts []analysis.Result, reports []loopReport) {
	loops, recursions := len(file.Loops), len(file.Loops)+len(file.Recursions)
	r.Verdict, r.Warnings, r.Loops, r.Recursions = file.Verdict(verdicts), notesOf(lines, file.Warnings), reports[:loops], reports[loops:recursions]
	for _, contract := range reports[recursions:] {
		r.Broken, r.contractObligations = append(r.Broken, contract.Broken...), r.contractObligations+contract.obligations
	}
	for _, report := range reports {
		if report.Cut {
			r.cuts = append(r.cuts, report.place)
		}
	}
	others := file.OtherObstacles()
	for _, obstacle := range file.Unsettled(verdicts) {
		r.Obstacles = append(r.Obstacles, note{place: placeOf(lines, obstacle.Span), Message: obstacle.Message, isRecursion: !slices.Contains(others, obstacle)})
	}
}

// judged returns the loops and the recursions, in source order.
func (r *fileReport) judged() []loopReport {
	all := slices.Concat(r.Recursions, r.Loops)
	slices.SortStableFunc(all, func(a, b loopReport) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	return all
}

// otherObstacles leaves out those that a recursion's own verdict speaks for.
func (r *fileReport) otherObstacles() []note {
	return slices.DeleteFunc(slices.Clone(r.Obstacles), func(n note) bool { return n.isRecursion })
}

type loopReport struct {
	place
	Verdict     analysis.Verdict `json:"verdict"`
	Class       analysis.Class   `json:"class,omitempty"`
	Template    string           `json:"template,omitempty"`
	Ranking     string           `json:"ranking,omitempty"`
	Invariants  []string         `json:"invariants,omitzero"`
	Reason      analysis.Reason  `json:"reason,omitempty"`
	Cut         bool             `json:"cut,omitempty"`
	Detail      string           `json:"detail,omitempty"`
	Provided    []proviso        `json:"provided,omitempty"`
	Condition   string           `json:"condition,omitempty"`
	Requires    string           `json:"requires,omitempty"`
	Warning     string           `json:"warning,omitempty"`
	Witness     *witness         `json:"witness,omitempty"`
	Stall       *witness         `json:"stall,omitempty"`
	Overflow    *witness         `json:"overflow,omitempty"`
	Assumptions []string         `json:"assumptions,omitempty"`
	RestsOn     []string         `json:"restsOn,omitempty"`
	Ignored     bool             `json:"ignored,omitempty"`
	Inactive    bool             `json:"inactive,omitempty"`
	Routine     bool             `json:"routine,omitempty"`
	Broken      []note           `json:"broken,omitempty"`

	// summary is the detail, even where the ranking function makes it needless in JSON.
	summary, explanation, overflowDetail, obligations string
	// mergedAssumptions are the assumptions as a line of text has them.
	mergedAssumptions []string
	// path holds the statements that a witness keeps making.
	path []place
	// stuckAt is the one of them that is most to blame, if that is known.
	stuckAt *place
	// commentsOnly says that the loop is in the report for its broken comments, and not for its verdict.
	commentsOnly bool
	isRecursion  bool
}

type proviso struct {
	Kind string `json:"kind"`
	Text string `json:"text"`
}

type place struct {
	Line   int `json:"line"`
	Column int `json:"column"`

	endLine, endColumn int
}

type note struct {
	place
	Message string `json:"message"`

	wholeFile, isRecursion bool
	// isRepeat marks a warning whose cause an earlier file has shown.
	isRepeat bool
	cause    string
}

// witness holds lists, not maps, because choices have an order and a C function may use a name twice.
type witness struct {
	From        string    `json:"from,omitempty"`
	Inputs      []binding `json:"inputs"`
	Choices     []binding `json:"choices,omitempty"`
	State       []binding `json:"state"`
	Recurrent   string    `json:"recurrent,omitempty"`
	Repeats     []binding `json:"repeats,omitempty"`
	Cause       string    `json:"cause,omitempty"`
	MayOverflow bool      `json:"mayOverflow,omitempty"`
	StuckAt     *place    `json:"stuckAt,omitempty"`
}

type binding struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

func reportLoop(lines *source.Lines, loop *analysis.Loop, result analysis.Result) loopReport {
	report := loopReport{
		place:       placeOf(lines, loop.Header),
		Verdict:     result.Verdict,
		Class:       result.Class,
		Template:    result.Template,
		Ranking:     result.Ranking,
		Reason:      result.Reason,
		Cut:         result.Cut,
		Stall:       witnessOf(result.Stall),
		Condition:   result.Condition,
		Requires:    result.Requires,
		Assumptions: result.Assumptions, RestsOn: result.RestsOn,
		isRecursion: loop.IsRecursion,
		Ignored:     loop.Ignored,
		Inactive:    loop.Inactive,
		summary:     result.Detail,
		explanation: result.Explanation,
	}
	if result.Ranking == "" || result.Reason == analysis.Conditional {
		report.Detail = result.Detail
	}
	for _, p := range result.Provided {
		report.Provided = append(report.Provided, proviso{p.Kind, p.Text})
	}
	if result.Ranking != "" || len(result.Invariants) > 0 {
		report.Invariants = append([]string{}, result.Invariants...)
	}
	report.Witness, report.Overflow = witnessOf(result.Witness), witnessOf(result.Overflow)
	report.mergedAssumptions = result.MergedAssumptions
	report.overflowDetail, report.Warning = result.OverflowDetail, result.Warning
	if w := cmp.Or(result.Witness, result.Stall, result.Overflow); w != nil {
		for _, step := range w.Path {
			report.path = append(report.path, placeOf(lines, loop.Steps[step]))
		}
		if w.StuckAt != nil {
			report.stuckAt = new(placeOf(lines, loop.Steps[*w.StuckAt]))
			cmp.Or(report.Witness, report.Stall, report.Overflow).StuckAt = report.stuckAt
		}
	}
	for _, broken := range result.Broken {
		report.Broken = append(report.Broken, note{place: placeOf(lines, loop.Comments[broken.Index].Span), Message: broken.Message})
	}
	return report
}

func witnessOf(w *analysis.Witness) *witness {
	if w == nil {
		return nil
	}
	return &witness{w.From, bindings(w.Inputs), bindings(w.Choices), bindings(w.State), w.Recurrent, bindings(w.Repeats), w.Cause, w.MayOverflow, nil}
}

func bindings(found []analysis.Binding) []binding {
	list := make([]binding, len(found))
	for i, b := range found {
		list[i] = binding(b)
	}
	return list
}

func placeOf(lines *source.Lines, span source.Span) (p place) {
	p.Line, p.Column = lines.Position(span.Start)
	p.endLine, p.endColumn = lines.Position(span.End)
	return p
}

func notesOf(lines *source.Lines, errors []source.Error) []note {
	var notes []note
	for _, err := range errors {
		notes = append(notes, note{place: placeOf(lines, err.Span), Message: err.Message, cause: err.Cause})
	}
	return notes
}
