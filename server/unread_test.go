package server

import (
	"context"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.lsp.dev/protocol"

	"lariat/analysis"
)

// A heldReader counts whole readings, and can hold them up.
type heldReader struct {
	analysis.Reader
	gate     sync.RWMutex
	readings atomic.Int32
}

func (r *heldReader) Parse(ctx context.Context, s analysis.Source) *analysis.File {
	if s.Focus == nil {
		r.readings.Add(1)
		r.gate.RLock()
		defer r.gate.RUnlock()
	}
	return r.Reader.Parse(ctx, s)
}

func (r *heldReader) hold(t *testing.T) (release func()) {
	r.gate.Lock()
	release = sync.OnceFunc(r.gate.Unlock)
	t.Cleanup(release)
	return release
}

var longFile = "void f(int x) { while (x > 0) x -= 0; }\n/*" + strings.Repeat(" ", longText) + "*/\nvoid g(int y) { while (y > 0) y--; }\n"

func TestOpeningAndSavingHoldUpNoOtherRequest(t *testing.T) {
	r := &heldReader{}
	c := start(t, setup{reader: r})
	other := c.open("a.while", "while (x > 0) { x := x - 1; }").proved()
	release := r.hold(t)
	short, long := c.open("short.c", "void f(int x) { while (x > 0) x--; }").save(), c.open("long.c", longFile).save()
	contains(t, other.hover("while"), "Terminates")
	equal(t, long.hover("while"), "")
	release()
	contains(t, short.proved().hover("while"), "Terminates")
	contains(t, long.proved().hover("while (y"), "Terminates")
}

func TestTypingInALongTextReadsNothingAndShowsNoOldResult(t *testing.T) {
	r := &heldReader{}
	b := start(t, setup{reader: r, readingPause: time.Hour}).open("a.c", longFile).proved()
	b.expectDiagnostics("error nonterminating while (x > 0)")
	b.replace("-= 0", "-= 1")
	for range 5 {
		b.replace("void f", "\nvoid f")
		contains(t, b.hover("while (y"), "Reading…")
		equal(t, b.hints(), nil)
		equal(t, len(b.offers("while (x", object{"triggerKind": protocol.CodeActionTriggerKindAutomatic})), 0)
	}
	b.expectDiagnostics()
	b.awaitStatus("no result", func(st status) bool { return st.Pending == st.Loops })
	equal(t, r.readings.Load(), 1)

	contains(t, strings.Join(titles(b.offers("while (y", object{})), "\n"), "Insert termination comments")
	equal(t, r.readings.Load(), 2)
}

func TestALongTextIsReadAfterAPause(t *testing.T) {
	b := start(t, setup{readingPause: time.Millisecond}).open("a.c", longFile).proved()
	b.replace("-= 0", "-= 1").awaitStatus("the other loop's result", func(st status) bool { return st.Terminating == 1 && st.Stale == 1 })
	contains(t, b.hover("while (x"), "Not analysed")
}

func TestALongTextIsProvedOnType(t *testing.T) {
	b := start(t, setup{options: object{"analyse": "onType"}, readingPause: time.Millisecond}).open("a.c", longFile).proved()
	b.replace("-= 0", "-= 1").awaitStatus("both proofs", func(st status) bool { return st.Terminating == 2 })
}

func TestATextThatIsSlowToReadCountsAsLong(t *testing.T) {
	b := start(t, setup{readingPause: time.Hour, slowReading: time.Nanosecond}).open("a.c", "void f(int x) { while (x > 0) x--; }").proved()
	contains(t, b.replace("void", " void").hover("while"), "Reading…")
}

func TestAnEditedLoopIsProvedBeforeTheRestIsRead(t *testing.T) {
	r := &heldReader{}
	c, prover := startWithPuppet(t, setup{reader: r, readingPause: time.Hour})
	b := c.open("a.c", longFile)
	prover.next().answer <- proved
	prover.next().answer <- proved
	b.proved()

	release := r.hold(t)
	b.replace("-= 0", "-= 1").save()
	prover.next().answer <- proved
	b.awaitStatus("the edited loop", func(st status) bool { return st.Terminating == 1 && st.Pending == 1 })
	equal(t, b.hints(), []string{"decreases x"})
	release()
	equal(t, len(b.proved().hints()), 2)
	c.call("shutdown", nil, nil)
	prover.expectNoMore()
}

func TestALongTextFollowsItsHeader(t *testing.T) {
	p := newProject(t, files{"a.c": stepping + strings.Repeat(" ", longText), "step.h": stepOne})
	a := p.open(start(t, setup{}), "a.c").ends()
	p.write("step.h", "#define STEP 0x0\n")
	equal(t, a.hints(), nil)
	equal(t, strings.Contains(a.hover("while"), "Terminates"), false)
	a.hangs()
}

func TestLandmarksFollowAnEdit(t *testing.T) {
	const before = "void f(int x) { while (x > 0) x--; }"
	marks := landmarksOf(before, analysis.Parse(t.Context(), analysis.C, before))
	for _, edit := range [][3]string{
		{"void", "static void", "while (x > 0)"}, {"x--", "x -= 2", "while (x > 0)"}, {"> 0", ">= 10", "while (x >= 10)"}, {"while (x > 0)", "", ""},
	} {
		after, got := strings.Replace(before, edit[0], edit[1], 1), ""
		for _, loop := range marks.in(after) {
			got += after[loop.Header.Start:loop.Header.End]
		}
		equal(t, got, edit[2])
	}
}
