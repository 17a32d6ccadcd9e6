package server

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"lariat/analysis"
)

const (
	commandCheck       = "lariat.check"
	commandRetry       = "lariat.retry"
	commandObligations = "lariat.obligations"
)

var commands = []string{commandCheck, commandRetry, commandObligations, commandRepro, commandShowRepro, commandLoops, commandSweep}

// codeRequestFailed is the protocol's code for a valid request that cannot be met.
const codeRequestFailed jsonrpc2.Code = -32803

func (s *server) executeCommand(params *protocol.ExecuteCommandParams) (any, error) {
	var usage string
	switch arguments := params.Arguments; params.Command {
	case commandCheck:
		if usage = "[uri]"; len(arguments) == 1 {
			return s.withTarget(arguments, s.check)
		}
	case commandLoops:
		if usage = "[uri]"; len(arguments) == 1 {
			return s.withTarget(arguments, s.listLoops)
		}
	case commandSweep:
		return s.sweep(params)
	case commandRetry:
		if usage = "[uri, position]"; len(arguments) == 2 {
			return s.withTarget(arguments, s.retry)
		}
	case commandObligations:
		if usage = "[uri] or [uri, position]"; len(arguments) == 1 || len(arguments) == 2 {
			return s.withTarget(arguments, s.obligations)
		}
	case commandRepro:
		if usage = "[uri, position]"; len(arguments) == 2 {
			return s.withTarget(arguments, s.reproText)
		}
	case commandShowRepro:
		if usage = "[uri]"; len(arguments) == 1 {
			return s.showRepro(arguments[0])
		}
	default:
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "Lariat has no command %q", params.Command)
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%s takes the arguments %s", params.Command, usage)
}

// withTarget runs a command on the loop at [uri, position], or on all the loops of [uri].
func (s *server) withTarget(arguments []protocol.LSPAny, run func(*view, []loopView) (any, error)) (any, error) {
	name, err := decode[uri.URI](arguments[0])
	if err != nil {
		return nil, err
	}
	v := s.fullView(*name)
	if v == nil {
		return nil, jsonrpc2.Errorf(codeRequestFailed, "%s is not open as a while, C or Go file", *name)
	}
	if len(arguments) == 1 {
		return run(v, v.loops)
	}
	position, err := decode[protocol.Position](arguments[1])
	if err != nil {
		return nil, err
	}
	if err := v.readable(); err != nil {
		return nil, err
	}
	loop := v.loopAround(point(v.offset(*position)))
	if loop == nil {
		return nil, jsonrpc2.Errorf(codeRequestFailed, "there is no loop at line %d", position.Line+1)
	}
	return run(v, []loopView{*loop})
}

func (v *view) readable() error {
	if errs := v.file().Errors; len(errs) > 0 {
		line, column := v.lines.Position(errs[0].Span.Start)
		return jsonrpc2.Errorf(codeRequestFailed, "the file has an error at %d:%d: %s", line, column, errs[0].Message)
	}
	return nil
}

// check analyses the current text. Unlike a save, it tries again where the steps ran
// out or Z3 was missing.
func (s *server) check(v *view, loops []loopView) (any, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, loop := range slices.Concat(loops, v.contracts) {
		s.proofs.forget(s.keyOf(v.doc, loop.Loop), outcome.inconclusive)
	}
	s.analyse(v.doc, v.snapshot)
	return nil, nil
}

func (s *server) retry(v *view, loops []loopView) (any, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	v.doc.patience[loops[0].Key] = longer(loops[0].timeout)
	s.analyse(v.doc, v.snapshot)
	return nil, nil
}

// longer is the time for the next attempt at a loop.
func longer(timeout time.Duration) time.Duration {
	const ceiling = time.Hour
	return max(timeout, min(timeout, ceiling/5)*5)
}

// obligations proves the loops again, since the cache holds no obligations.
func (s *server) obligations(v *view, loops []loopView) (any, error) {
	if err := v.readable(); err != nil {
		return nil, err
	}
	return deferred(func(ctx context.Context) (any, error) {
		var script strings.Builder
		script.WriteString(analysis.ObligationsHeader)
		for _, loop := range loops {
			result, err := s.withObligations(ctx, v.doc, loop)
			if err != nil {
				return nil, protocol.ErrRequestCancelled
			}
			line, column := v.lines.Position(loop.Header.Start)
			fmt.Fprintf(&script, "\n; %s at %d:%d: %s\n", loop.noun(), line, column, result.Verdict)
			for _, proviso := range result.Provided {
				fmt.Fprintf(&script, "; terminates provided that %s\n", oneLine(proviso.Text))
			}
			script.WriteString(result.Obligations())
		}
		return script.String(), nil
	}), nil
}

func (s *server) withObligations(ctx context.Context, doc *document, loop loopView) (analysis.Result, error) {
	if loop.result.Verdict == analysis.Unknown && !hasProof(loop.result) {
		return loop.result, nil // It has none.
	}
	s.mu.Lock()
	t := s.taskOf(doc, loop.Loop)
	s.mu.Unlock()
	return s.proofs.proveAfresh(ctx, t)
}
