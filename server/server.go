// Package server is Lariat's language server.
package server

import (
	"context"
	"io"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// Serve speaks the Language Server Protocol on in and out until the client
// leaves or ctx ends. An error means that the process should exit with status 1.
func Serve(ctx context.Context, in io.Reader, out io.Writer, version string) error {
	stream := jsonrpc2.NewStream(struct {
		io.ReadCloser
		io.Writer
	}{io.NopCloser(in), out})
	_, conn, _ := protocol.NewServer(ctx, protocol.UnimplementedServer{}, stream)
	<-conn.Done()
	return conn.Err()
}
