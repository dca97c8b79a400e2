// Package web is an HTTP client for learning: each request reaches the service once, as
// it is written. So it is built on single connections. net/http's Client reads a
// Location that it does not follow, and its Transport sends a GET again by itself when a
// connection drops.
package web

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"
	"time"

	"golang.org/x/net/http/httpguts"
)

const (
	// maxIdle is how long a connection may rest and be used again. A request that crosses
	// the service's close of an idle connection is lost, and gunicorn closes after 2 s.
	maxIdle = time.Second
	// After each of the first few responses there is a pause, to see whether the service
	// closes its connections without saying so.
	watchedResponses = 5
	pause            = 2 * time.Millisecond
)

// ErrTooLong is the error for a body of more than the client's limit.
var ErrTooLong = errors.New("the body is too long")

// A Client talks to one address, with no proxy. It is not safe for concurrent use.
type Client struct {
	transport *http.Transport
	maxBody   int

	conn      *http.ClientConn // nil if there is none
	lastUsed  time.Time
	responses int
	hangsUp   bool // the service has closed a connection unannounced
}

// NewClient returns a client that has not connected yet. Whatever a request's URL says,
// it gets its connections from connect. The config may be nil.
func NewClient(connect func(context.Context) (net.Conn, error), config *tls.Config, maxBody int) *Client {
	dial := func(ctx context.Context, _, _ string) (net.Conn, error) { return connect(ctx) }
	return &Client{transport: &http.Transport{DialContext: dial, TLSClientConfig: config, ForceAttemptHTTP2: true}, maxBody: maxBody}
}

// A Response is a reply that has been read to its end.
type Response struct {
	Status int
	Header http.Header
	Body   string // with its content encoding undone, and in UTF-8 if it names a charset
}

// Do sends a request, and reads the response within the request's context.
func (c *Client) Do(req *http.Request) (Response, error) {
	if err := c.connect(req); err != nil {
		return Response{}, err
	}
	response, err := c.conn.RoundTrip(req)
	if err != nil {
		c.Close()
		return Response{}, err
	}
	defer response.Body.Close()
	r := Response{Status: response.StatusCode, Header: response.Header}
	if leavesHTTP(req, response) {
		c.Close()
		return r, nil
	}
	if r.Body, err = readBody(response, c.maxBody); err != nil {
		c.Close()
		return Response{}, &BodyError{err}
	}
	c.rest(req, response)
	return r, nil
}

// A BodyError says that a response began, but its body could not be read.
type BodyError struct{ Err error }

func (e *BodyError) Error() string { return e.Err.Error() }
func (e *BodyError) Unwrap() error { return e.Err }

// leavesHTTP reports whether the bytes after a response are another protocol's (RFC 9110, 7.8 and 9.3.6).
func leavesHTTP(req *http.Request, response *http.Response) bool {
	return response.StatusCode == http.StatusSwitchingProtocols || req.Method == http.MethodConnect && response.StatusCode/100 == 2
}

func (c *Client) connect(req *http.Request) (err error) {
	upgrades := req.Header.Get("Upgrade") != ""
	if c.conn != nil && c.conn.Available() > 0 && time.Since(c.lastUsed) < maxIdle && !upgrades {
		return nil
	}
	c.Close()
	transport := c.transport
	if upgrades { // HTTP/2 has no Upgrade
		transport = withoutHTTP2(transport)
	}
	c.conn, err = transport.NewClientConn(req.Context(), req.URL.Scheme, net.JoinHostPort(req.URL.Hostname(), req.URL.Port()))
	return err
}

func withoutHTTP2(t *http.Transport) *http.Transport {
	config := t.TLSClientConfig.Clone()
	if config != nil {
		config.NextProtos = nil
	}
	only := &http.Transport{DialContext: t.DialContext, TLSClientConfig: config, Protocols: new(http.Protocols)}
	only.Protocols.SetHTTP1(true)
	return only
}

// rest keeps the connection for the next request, unless either side is done with it.
func (c *Client) rest(req *http.Request, response *http.Response) {
	c.lastUsed = time.Now()
	if c.hangsUp || response.Close || mayHaveStrayBody(req, response) || httpguts.HeaderValuesContainsToken(req.Header["Connection"], "close") {
		c.Close()
		return
	}
	if c.responses < watchedResponses {
		c.responses++
		time.Sleep(pause)
		c.hangsUp = c.conn.Err() != nil
	}
}

// mayHaveStrayBody reports whether a response announces a body that it must not have
// (RFC 9110, 6.4.1). Many services send it all the same, and it would start the next response.
func mayHaveStrayBody(req *http.Request, response *http.Response) bool {
	hasNone := req.Method == http.MethodHead || response.StatusCode == http.StatusNoContent || response.StatusCode == http.StatusNotModified
	length := response.Header.Get("Content-Length")
	return hasNone && (length != "" && length != "0" || len(response.TransferEncoding) > 0)
}

// Close closes the connection. The next request opens another.
func (c *Client) Close() {
	if c.conn != nil {
		c.conn.Close()
		c.conn = nil
	}
}

// NewRequest returns a request with those headers in force that net/http takes only
// from other fields, and with the user in the URL as its Authorization if it has none.
func NewRequest(ctx context.Context, method, url string, header http.Header, body string) (*http.Request, error) {
	req, err := http.NewRequestWithContext(ctx, method, url, strings.NewReader(body))
	if err != nil {
		return nil, err
	}
	req.Header = header
	req.Host = header.Get("Host") // if "", it is the URL's
	if httpguts.HeaderValuesContainsToken(header["Transfer-Encoding"], "chunked") {
		req.TransferEncoding = []string{"chunked"}
	}
	if user := req.URL.User; user != nil && header.Get("Authorization") == "" {
		password, _ := user.Password()
		req.SetBasicAuth(user.Username(), password)
	}
	return req, nil
}

// Alteration says which header of a request net/http would replace in silence, and the fix.
// It returns "" if there is none.
func Alteration(req *http.Request) string {
	if length := req.Header.Get("Content-Length"); length != "" && length != strconv.FormatInt(req.ContentLength, 10) {
		return fmt.Sprintf("Content-Length goes as the true %d; delete that header", req.ContentLength)
	}
	if coding := req.Header.Get("Transfer-Encoding"); coding != "" && !strings.EqualFold(coding, "chunked") {
		return "Transfer-Encoding can only be chunked; change that header, or delete it"
	}
	if host, err := httpguts.PunycodeHostPort(req.Host); err == nil && !httpguts.ValidHostHeader(host) {
		return "Host is no host, and goes empty; give it a name and perhaps a port"
	}
	return ""
}

func readAtMost(r io.Reader, most int) (string, error) {
	var text strings.Builder
	if _, err := io.Copy(&text, io.LimitReader(r, max(int64(most), int64(most)+1))); err != nil {
		return "", err
	}
	if text.Len() > most {
		return "", ErrTooLong
	}
	return text.String(), nil
}
