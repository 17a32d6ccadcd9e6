package server

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lariat/analysis"
	"lariat/internal/source"
)

const commandSweep = "lariat.checkFolders"

// A sweepTally is the answer to [commandSweep].
type sweepTally struct {
	Files int `json:"files"`
	Loops int `json:"loops"`
	Hangs int `json:"hangs"`
	// Unread counts the files that could not be judged. The log says why.
	Unread int `json:"unread"`
	// Places are those of the hangs.
	Places []protocol.DiagnosticRelatedInformation `json:"places,omitempty"`
}

// A finding holds the hangs of a file on disk, which stand while it is closed and unchanged.
type finding struct {
	text        string
	reading     *reading
	diagnostics []protocol.Diagnostic
}

// sweep checks every file in some folders, or else in the workspace's.
func (s *server) sweep(params *protocol.ExecuteCommandParams) (any, error) {
	s.mu.Lock()
	folders := s.folders
	s.mu.Unlock()
	if len(params.Arguments) > 0 {
		folders = nil
	}
	for _, argument := range params.Arguments {
		name, err := decode[uri.URI](argument)
		if err != nil || pathOf(*name) == "" {
			return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%s takes the URIs of folders", commandSweep)
		}
		folders = append(folders, pathOf(*name))
	}
	if len(folders) == 0 {
		return nil, jsonrpc2.NewError(codeRequestFailed, "no folder is open")
	}
	token := params.WorkDoneToken
	return deferred(func(ctx context.Context) (any, error) {
		if !s.sweeping.TryLock() {
			return nil, jsonrpc2.NewError(codeRequestFailed, "a check of the workspace is already under way")
		}
		defer s.sweeping.Unlock()
		s.rescan()
		s.alterFindings(func(all map[string]*finding) { clear(all) })
		report := func(value any) {
			if token != nil {
				s.notify(protocol.MethodProgress, &protocol.ProgressParams{Token: token, Value: raw(value)})
			}
		}
		report(&protocol.WorkDoneProgressBegin{Kind: "begin", Title: "Checking the workspace", Percentage: new(uint32(0))})
		defer report(&protocol.WorkDoneProgressEnd{Kind: "end"})
		paths := sourcesIn(ctx, folders)
		total := s.sweepFiles(ctx, paths, func(done int) {
			report(&protocol.WorkDoneProgressReport{Kind: "report", Message: new(tally(done, len(paths)) + " files"), Percentage: new(uint32(100 * done / len(paths)))})
		})
		if ctx.Err() != nil {
			return nil, protocol.ErrRequestCancelled
		}
		return total, nil
	}), nil
}

// sourcesIn leaves out headers, which may be C++, and the folders that hold other people's code or none of the build's.
func sourcesIn(ctx context.Context, folders []string) (paths []string) {
	for _, folder := range folders {
		// With a separator at its end, a link to a folder is followed.
		root := folder + string(filepath.Separator)
		_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || path == root {
				return ctx.Err()
			}
			name := entry.Name()
			isHidden := strings.HasPrefix(name, ".")
			if entry.IsDir() && (isHidden || slices.Contains([]string{"node_modules", "vendor", "testdata"}, name)) {
				return filepath.SkipDir
			}
			if _, isSource := analysis.LanguageOf(name); isSource && entry.Type().IsRegular() && !isHidden && !strings.EqualFold(filepath.Ext(name), ".h") {
				paths = append(paths, path)
			}
			return ctx.Err()
		})
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func (s *server) sweepFiles(ctx context.Context, paths []string, progress func(done int)) (total sweepTally) {
	var counting sync.Mutex
	var workers sync.WaitGroup
	queue := make(chan string)
	for range min(runtime.GOMAXPROCS(0), maxWorkers) {
		workers.Go(func() {
			for path := range queue {
				own := s.sweepFile(ctx, path)
				counting.Lock()
				total.Files, total.Loops, total.Unread = total.Files+1, total.Loops+own.Loops, total.Unread+own.Unread
				total.Places = append(total.Places, own.Places...)
				progress(total.Files)
				counting.Unlock()
			}
		})
	}
	for _, path := range paths {
		if ctx.Err() == nil {
			queue <- path
		}
	}
	close(queue)
	workers.Wait()
	total.Hangs = len(total.Places)
	slices.SortStableFunc(total.Places, func(a, b protocol.DiagnosticRelatedInformation) int {
		return cmp.Compare(a.Location.URI, b.Location.URI)
	})
	return total
}

func (s *server) sweepFile(ctx context.Context, path string) (own sweepTally) {
	unread := func(cause string) sweepTally {
		s.log(protocol.MessageTypeWarning, fmt.Sprintf("%s was not checked: %s", path, cause))
		return sweepTally{Unread: 1}
	}
	text, err := source.ReadFile(path)
	if err != nil {
		return unread(err.Error())
	}
	doc := &document{uri: uri.File(path), path: path, ctx: ctx, isSwept: true}
	doc.language, _ = analysis.LanguageOf(path)
	r := s.read(doc, text, nil)
	if len(r.file.Errors) > 0 {
		return unread(r.file.Errors[0].Message)
	}
	v := s.viewOf(doc, (&snapshot{text: text, lines: source.NewLines(text)}).withReading(r))
	var hangs []protocol.Diagnostic
	for i := range v.loops {
		loop := &v.loops[i]
		if loop.Inactive || loop.Ignored {
			continue
		}
		if own.Loops++; loop.state != finished {
			s.mu.Lock()
			t := s.taskOf(doc, loop.Loop)
			s.mu.Unlock()
			if loop.result, err = s.proofs.proveAfresh(ctx, t); err != nil {
				return own
			}
			loop.state = finished
		}
		if loop.group() == "hangs" || loop.result.Warning != "" {
			hangs = append(hangs, slices.DeleteFunc(v.verdictDiagnostics(loop), func(d protocol.Diagnostic) bool { return d.Severity == protocol.DiagnosticSeverityHint })...)
		}
	}
	for _, hang := range hangs {
		message, _ := hang.Message.(protocol.String)
		own.Places = append(own.Places, protocol.DiagnosticRelatedInformation{Location: protocol.Location{URI: doc.uri, Range: hang.Range}, Message: string(message)})
	}
	if len(hangs) > 0 {
		// The test of its surroundings is all that is needed of the reading.
		found := &finding{text, &reading{basis: r.basis, differs: r.differs}, hangs}
		s.alterFindings(func(all map[string]*finding) { all[path] = found })
	}
	return own
}

func (s *server) alterFindings(change func(map[string]*finding)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.findings = maps.Clone(s.findings)
	change(s.findings)
	s.publishing.raise()
}

// dropOutdatedFindings withdraws those whose files, headers or flags have changed.
func (s *server) dropOutdatedFindings() {
	s.mu.Lock()
	findings := s.findings
	s.mu.Unlock()
	for path, found := range findings {
		if !isOnDisk(path, found.text) || found.reading.outdated(s.surroundings.Load()) {
			s.alterFindings(func(all map[string]*finding) {
				if all[path] == found {
					delete(all, path)
				}
			})
		}
	}
}

// publishFindings brings the client into line for the files that are not open, and returns what it then shows.
func (s *server) publishFindings(findings, shown map[string]*finding, open []*document) map[string]*finding {
	wanted := maps.Clone(findings)
	for _, doc := range open {
		if doc.judged() {
			delete(wanted, doc.path)
			delete(shown, doc.path)
		}
	}
	for path := range shown {
		if wanted[path] == nil {
			s.clearDiagnostics(uri.File(path))
		}
	}
	for path, found := range wanted {
		if shown[path] != found {
			s.notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{URI: uri.File(path), Diagnostics: found.diagnostics})
		}
	}
	return wanted
}
