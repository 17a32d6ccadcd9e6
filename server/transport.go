package server

import (
	"context"
	"errors"
	"fmt"
	"io"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// transport is the library's stream, except that it answers a message that is
// not JSON-RPC and reads on, where the library would hang up.
type transport struct {
	jsonrpc2.Stream
	frames frameReader
	leave  func(cause error)
}

type frameReader interface {
	ReadFrame(context.Context) ([]byte, int64, error)
}

func newTransport(in io.Reader, out io.Writer, leave func(cause error)) jsonrpc2.Stream {
	stream := jsonrpc2.NewHeaderStream(struct {
		io.ReadCloser
		io.Writer
	}{io.NopCloser(in), out})
	return transport{stream, stream.(frameReader), leave}
}

func (t transport) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		frame, size, err := t.frames.ReadFrame(ctx)
		if errors.Is(err, io.EOF) {
			t.leave(errClientLeft)
			return nil, 0, err
		}
		if err != nil {
			// Without a length there is no telling where the next message starts.
			t.leave(fmt.Errorf("cannot read from the client: %w", err))
			return nil, 0, err
		}
		message, err := jsonrpc2.DecodeMessage(frame)
		if err == nil {
			return message, size, nil
		}
		refusal := jsonrpc2.NewError(jsonrpc2.ParseError, "the message is not JSON")
		if protocol.LSPAny(frame).IsValid() {
			refusal = jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the message is not a JSON-RPC 2.0 request")
		}
		if _, err := t.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, refusal)); err != nil {
			return nil, 0, err
		}
	}
}

func (t transport) Write(ctx context.Context, message jsonrpc2.Message) (int64, error) {
	size, err := t.Stream.Write(ctx, message)
	if err != nil && ctx.Err() == nil {
		t.leave(fmt.Errorf("cannot write to the client: %w", err))
	}
	return size, err
}

// codec understands the protocol's union types.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

// raw encodes a value that has no way to fail.
func raw(v any) protocol.LSPAny {
	data, _ := protocol.Marshal(v)
	return data
}
