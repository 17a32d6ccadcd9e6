package server

import (
	"cmp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lariat/analysis"
)

// listLength keeps the choices of a long run from filling the screen.
const listLength = 300

func (s *server) hover(params *protocol.HoverParams) (any, error) {
	v := s.view(params.TextDocument.URI)
	if v == nil || params.Position.Line > v.position(len(v.text)).Line {
		return nil, nil
	}
	offset := v.offset(params.Position)
	loop := v.loopWithHeaderAt(offset)
	if loop == nil {
		return nil, nil
	}
	span := loop.Header
	if loop.trailsAt(offset) {
		span = loop.Trailer
	}
	for _, comment := range loop.Comments {
		if touches(comment.Span, point(offset)) {
			span = comment.Span
		}
	}
	return &protocol.Hover{Contents: describe(loop, s.supports.markdown), Range: new(v.rangeOf(span))}, nil
}

func describe(loop *loopView, markdown bool) *protocol.MarkupContent {
	p := &page{markdown: markdown}
	if loop.Inactive && loop.language == analysis.Go {
		p.headline("Inactive", ": the build leaves this file out. Its tags go in the setting "+code(sectionName+".go.buildTags")+".")
	} else if loop.Inactive {
		p.headline("Inactive", ": the build leaves this loop out. It is judged with its branch switched on.")
	}
	switch loop.state {
	case stale:
		p.headline("Not analysed", ": this "+loop.noun()+", or the code that leads to it, has changed. Save to analyse it.")
	case cancelled:
		p.headline("Not analysed", ": the proof was cancelled. Save to analyse it.")
	case pending:
		if loop.isLandmark() {
			p.headline("Reading…", "")
		} else {
			p.headline("Proving…", "")
		}
	case finished:
		describeResult(p, loop)
	}
	return p.content()
}

var classRemarks = map[analysis.Class]string{
	analysis.Runaway:  "It is a runaway: its tests never end it, but on a machine it may leave by an overflow or a crash.",
	analysis.Intended: "That looks intended: it has no exit, and its function is not meant to return.",
}

func describeResult(p *page, loop *loopView) {
	result := loop.result
	switch {
	case hasProof(result):
		describeProof(p, loop)
	case result.Verdict == analysis.Nonterminating:
		p.headline("Does not terminate", ": "+result.Detail)
		describeWitness(p, loop)
		p.paragraph(classRemarks[result.Class])
	case result.Stall != nil:
		p.headline("Stalls", ": "+result.Warning)
		describeWitness(p, loop)
	case loop.IsUnread:
		p.headline("Not analysed", ": "+result.Detail)
		p.paragraph(result.Explanation)
	default:
		p.headline("Not proved", ": "+result.Detail)
		p.paragraph(result.Explanation)
	}
	if result.Overflow != nil {
		p.headline("Overflows", ": "+result.OverflowDetail)
	}
	if result.Stall == nil {
		p.paragraph(sentence(result.Warning))
	}
	p.paragraph(requirement(loop))
	for _, broken := range result.Broken {
		comment := loop.Comments[broken.Index]
		p.headline("Broken comment", " "+code(strings.TrimSpace(string(comment.Kind)+" "+comment.Text))+": "+broken.Message)
	}
	if assumptions := result.GroupedAssumptions; len(assumptions) == 1 {
		p.paragraph("Assumes: " + assumptions[0])
	} else if len(assumptions) > 1 {
		p.paragraph("Assumes:")
		p.list(assumptions)
	}
	footer := []string{"Lariat"}
	if loop.Ignored {
		footer = append(footer, "ignored")
	}
	if result.Template != "" {
		footer = append(footer, result.Template)
	}
	p.paragraph(strings.Join(append(footer, duration(loop.elapsed)), " · "))
}

func describeProof(p *page, loop *loopView) {
	result, title := loop.result, "Terminates"
	if result.Reason == analysis.Conditional {
		title = "Terminates conditionally"
	}
	switch cases := splitCases(result.Ranking); {
	case !decreases(result):
		p.headline(title, ": "+result.Detail)
	case cases != nil:
		p.headline(title, ", by cases:")
		for i, text := range cases {
			function, condition := splitCase(text)
			cases[i] = "decreases " + code(function)
			if condition != "" {
				cases[i] = "if " + code(condition) + ": " + cases[i]
			}
		}
		p.list(cases)
	default:
		p.headline(title, ": decreases "+code(result.Ranking))
	}
	// Where the headline is the detail, it has said the conditions.
	if len(result.Provided) > 0 && decreases(result) {
		var conditions []string
		for _, proviso := range result.Provided {
			conditions = append(conditions, proviso.Text)
		}
		p.paragraph("Provided that:")
		p.list(conditions)
	}
	// The headline has named the function.
	p.paragraph(cmp.Or(result.Reasoning, result.Explanation))

	var facts []string
	if result.Iterations != "" {
		facts = append(facts, "Iterations: "+result.Iterations)
	}
	for _, invariant := range result.Invariants {
		facts = append(facts, "Invariant: "+code(invariant))
	}
	// Below ω, or for a plain tuple, the ordinal is the ranking function over again. In C and Go it is beside the point.
	if result.Ordinal != "" && result.OrdinalBound != "ω" && !strings.HasSuffix(result.Template, "-lex") && loop.language == analysis.While {
		fact := "As an ordinal: " + code(result.Ordinal)
		if result.OrdinalBound != "" {
			fact += ", below " + code(result.OrdinalBound)
		}
		facts = append(facts, fact)
	}
	p.list(facts)
}

func describeWitness(p *page, loop *loopView) {
	result, head, lasts := loop.result, "At the loop's head", " holds before every iteration, so none leaves the loop."
	if loop.IsRecursion {
		head, lasts = "Arguments", " holds at every call, so each leads to another."
	}
	witness := value(endlessRun(result))
	var run []string
	add := func(label string, values []analysis.Binding) {
		if len(values) > 0 {
			run = append(run, label+": "+code(shorten(bindings(values), listLength)))
		}
	}
	// What the headline has said is left out, and so is picked memory that is 0.
	isSaid := func(b analysis.Binding) bool {
		return b.Value == "0" && strings.HasSuffix(b.Name, "]") || slices.Contains(witness.Named, b)
	}
	witness.Inputs = slices.DeleteFunc(slices.Clone(witness.Inputs), isSaid)
	witness.State = slices.DeleteFunc(slices.Clone(witness.State), func(b analysis.Binding) bool { return isSaid(b) || slices.Contains(witness.Inputs, b) })
	if witness.From != "" {
		add("Inputs of "+code(witness.From), witness.Inputs)
	} else {
		add("Inputs", witness.Inputs)
	}
	add("Choices on the way", witness.Choices)
	add(head, witness.State)
	add("Choices each time round", witness.Repeats)
	p.list(run)

	// A hang's full explanation would repeat the list. A stall's says why it is no hang.
	if result.Stall != nil || witness.Recurrent == "" || witness.Recurrent == "true" {
		p.paragraph(result.Explanation)
	} else {
		p.paragraph("From then on " + code(witness.Recurrent) + lasts)
	}
}
