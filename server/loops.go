package server

import (
	"cmp"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"lariat/analysis"
	"lariat/internal/prose"
)

const commandLoops = "lariat.loops"

// A listedLoop is an entry in the answer to [commandLoops].
type listedLoop struct {
	Range protocol.Range `json:"range"`
	// Group is one of groups, Code the header, and Detail the result in a line.
	Group  string `json:"group"`
	Code   string `json:"code"`
	Detail string `json:"detail"`
}

// groups are in the order in which a reader needs them.
var groups = []string{"hangs", "not proved", "conditional", "proved", "intended", "not analysed", "ignored", "inactive"}

func (*server) listLoops(v *view, loops []loopView) (any, error) {
	listed := []listedLoop{}
	for _, loop := range loops {
		header := strings.Join(strings.Fields(v.slice(loop.Header)+" "+v.slice(loop.Trailer)), " ")
		detail := cmp.Or(loop.result.OverflowDetail, loop.result.Detail)
		if isWraparound(loop.result) {
			detail = loop.result.Warning
		}
		listed = append(listed, listedLoop{v.rangeOf(loop.Header), loop.group(), shorten(header, 80), prose.Plain(detail)})
	}
	slices.SortStableFunc(listed, func(a, b listedLoop) int { return slices.Index(groups, a.Group) - slices.Index(groups, b.Group) })
	return listed, nil
}

func (loop *loopView) group() string {
	switch result := loop.result; {
	case loop.Inactive:
		return "inactive"
	case loop.isLeftAlone():
		return "ignored"
	case loop.state != finished || loop.IsUnread:
		return "not analysed"
	case result.Class == analysis.Intended:
		return "intended"
	case endlessRun(result) != nil || isWraparound(result):
		return "hangs"
	case result.Verdict == analysis.Terminates:
		return "proved"
	case result.Reason == analysis.Conditional:
		return "conditional"
	}
	return "not proved"
}

// isLeftAlone says that nobody expects the loop to end: a comment says so, or it serves a `select`.
func (loop *loopView) isLeftAlone() bool {
	return loop.Ignored || loop.IsRoutine && loop.result.Verdict == analysis.Unknown && !hasProof(loop.result) && loop.result.Stall == nil
}
