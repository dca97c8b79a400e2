// Package stream talks to a system over connections that carry bytes. A [Link] is made
// of three parts, each chosen once: an [Endpoint] opens the connections, a [Framing]
// finds where a reply ends, and a [Codec] says how bytes are written as text.
//
// A system that fails gives a [*process.Error].
package stream

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/barsat/barsat/learn/internal/process"
)

// An Endpoint is what connections lead to: a [Program] or a [Socket].
type Endpoint interface {
	connect(ctx context.Context, timeout time.Duration) (connection, error)
	// isTerminal reports whether it may behave as at a terminal: end its prompts in any
	// way, and repeat what it is sent.
	isTerminal() bool
}

// A connection is read by one goroutine, while another calls the rest.
type connection interface {
	io.Reader
	// send returns an error only if the system does not read. If it has gone, Read says so.
	send(data string) error
	// explainEnd returns the error for the end of its output, or nil if that is a reply.
	explainEnd(ctx context.Context) error
	// explainSilence returns the error for a reply that has not begun in time.
	explainSilence(timeout time.Duration, answersWithin func(time.Duration) bool) error
	fail(fault process.Fault, cause string) error
	// hangUp tells the system that nothing more will be sent.
	hangUp()
	// close gives the system so long to end, if it is ours to end.
	close(wait time.Duration)
}

// A Program is a command that is run for each connection.
type Program struct{ Command, Dir string }

func (Program) isTerminal() bool { return true }

func (p Program) connect(context.Context, time.Duration) (connection, error) {
	running, err := process.StartProgram(p.Command, p.Dir)
	if err != nil {
		return nil, &process.Error{Fault: process.Exited, Cause: fmt.Sprintf("did not start: %v", err)}
	}
	return pipes{running}, nil
}

type pipes struct{ *process.Program }

func (p pipes) send(data string) error {
	p.Send(data)
	return nil
}

func (p pipes) explainSilence(timeout time.Duration, answersWithin func(time.Duration) bool) error {
	return p.ExplainSilence(timeout, answersWithin)
}

func (p pipes) explainEnd(ctx context.Context) error         { return p.ExplainEnd(ctx) }
func (p pipes) fail(fault process.Fault, cause string) error { return p.Fail(fault, cause) }
func (p pipes) hangUp()                                      { p.EndInput() }
func (p pipes) close(wait time.Duration)                     { p.Close(wait) }

// A Socket is an address of TCP, or a socket file.
type Socket struct {
	Network, Address string      // as for [net.Dial]
	TLS              *tls.Config // nil for none; it must have a ServerName
}

// A DialError says that a socket could not be connected to, or that TLS failed on it.
type DialError struct{ Err error }

func (e *DialError) Error() string { return e.Err.Error() }
func (e *DialError) Unwrap() error { return e.Err }

func (Socket) isTerminal() bool { return false }

func (s Socket) connect(ctx context.Context, timeout time.Duration) (connection, error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	conn, err := s.Dial(ctx)
	if err != nil {
		return nil, &DialError{err}
	}
	return &socket{conn: conn, timeout: timeout}, nil
}

// Dial connects to the socket.
func (s Socket) Dial(ctx context.Context) (net.Conn, error) {
	conn, err := new(net.Dialer).DialContext(ctx, s.Network, s.Address)
	if err != nil {
		return nil, err
	}
	conn = acknowledging(conn)
	if s.TLS == nil {
		return conn, nil
	}
	secure := tls.Client(conn, s.TLS)
	if err := secure.HandshakeContext(ctx); err != nil {
		conn.Close()
		return nil, fmt.Errorf("in the handshake of TLS: %w", err)
	}
	return secure, nil
}

// Listens reports whether something takes connections at the socket.
func (s Socket) Listens(ctx context.Context) bool {
	dialer := net.Dialer{Timeout: time.Second}
	conn, err := dialer.DialContext(ctx, s.Network, s.Address)
	if err == nil {
		conn.Close()
	}
	return err == nil
}

type socket struct {
	conn    net.Conn
	timeout time.Duration
	ended   error // of Read
}

func (s *socket) Read(data []byte) (int, error) {
	n, err := s.conn.Read(data)
	s.ended = err
	return n, err
}

func (s *socket) send(data string) error {
	_ = s.conn.SetWriteDeadline(time.Now().Add(s.timeout)) // if it is closed, so is the write
	_, err := io.WriteString(s.conn, data)
	if failure, ok := errors.AsType[net.Error](err); ok && failure.Timeout() {
		return s.fail(process.Hung, fmt.Sprintf("did not read what it was sent in %v", s.timeout))
	}
	return nil
}

// explainEnd takes a closed or reset connection for a reply, but not an alert of TLS.
// With TLS 1.3, that is how a server refuses the client's certificate.
func (s *socket) explainEnd(context.Context) error {
	if failure, ok := errors.AsType[*net.OpError](s.ended); ok && failure.Op == "remote error" {
		return &DialError{s.ended}
	}
	return nil
}

func (s *socket) explainSilence(timeout time.Duration, _ func(time.Duration) bool) error {
	return s.fail(process.Hung, fmt.Sprintf(`gave no answer in %v: it hangs, needs more time, or waits for another line-end; `+
		`if no answer is right, set ping, or quiet = "50ms"`, timeout))
}

func (s *socket) fail(fault process.Fault, cause string) error {
	return &process.Error{Fault: fault, Cause: cause}
}

func (s *socket) hangUp() {
	if conn, ok := s.conn.(interface{ CloseWrite() error }); ok {
		_ = conn.CloseWrite() // it fails only if the system has gone already
	}
}

func (s *socket) close(time.Duration) { s.conn.Close() }
