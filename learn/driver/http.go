package driver

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/driver/internal/web"
)

// An httpTransport is the transport to an HTTP service.
type httpTransport struct {
	setting
	medium *httpMedium
	client *web.Client // nil until it is first opened
	jar    *web.Jar    // nil if cookies are not kept
}

func (m *httpMedium) newTransport(s setting) transport { return &httpTransport{setting: s, medium: m} }

func (t *httpTransport) open(context.Context) error {
	if t.client != nil {
		return nil
	}
	config, err := t.spec.address.tls.config()
	if err == nil {
		t.client = web.NewClient(t.spec.address.Dial, config, t.MaxReply)
	}
	return err
}

func (t *httpTransport) close() {
	if t.client != nil {
		t.client.Close()
	}
}

func (t *httpTransport) newQuery() {
	if t.medium.keepsCookies {
		t.jar = web.NewJar()
	}
}

func (t *httpTransport) exchange(ctx context.Context, r *request, values []string) ([]answer, error) {
	ctx, cancel := context.WithTimeout(ctx, t.Timeout)
	defer cancel()
	req, err := t.build(ctx, r, values)
	if err != nil {
		return nil, err
	}
	response, err := t.client.Do(req)
	if err != nil {
		return nil, t.failure(ctx, req, err)
	}
	if t.jar != nil {
		t.jar.Keep(req, response)
	}

	body := strings.ReplaceAll(response.Body, "\r\n", "\n")
	lines := append(headerLines(response.Header, t.medium.replyHeaders), body)
	a := answer{outcome: outcomeOf(response.Status), Reply: reply.Reply{
		Status: strconv.Itoa(response.Status), Text: strings.Join(lines, "\n"), Body: body, Header: response.Header,
	}}
	a.retryAfter, a.asksToWait = response.RetryAfter()
	t.logMessage(received, a.Status, response.Header, body)
	return []answer{a}, nil
}

func outcomeOf(status int) outcome {
	switch {
	case status == http.StatusMovedPermanently || status == http.StatusTemporaryRedirect || status == http.StatusPermanentRedirect:
		return refused // it must be sent to another path; 302 and 303 often follow a success
	case status < http.StatusBadRequest:
		return done
	case status == http.StatusNotFound || status == http.StatusGone:
		return absent
	case status == http.StatusTooManyRequests:
		return throttled
	case status >= http.StatusInternalServerError:
		return broken
	}
	return refused
}

func (t *httpTransport) build(ctx context.Context, r *request, values []string) (*http.Request, error) {
	target, err := r.text.fill(values)
	if err != nil {
		return nil, err
	}
	body := ""
	if r.body != nil {
		if body, err = r.body.fill(values); err != nil {
			return nil, err
		}
	}
	headers := http.Header{}
	for _, h := range r.headers {
		value, err := h.value.fill(values)
		if err != nil {
			return nil, err
		}
		headers.Set(h.name, value)
	}
	req, err := web.NewRequest(ctx, r.method, t.medium.base+target, headers, body)
	if err != nil {
		return nil, err
	}
	if change := web.Alteration(req); change != "" {
		t.warn(alteredHeader.about(r), &Error{Cause: "does not get a request as it is written: " + change, Sent: r.show(values)})
	}
	if t.jar != nil && !r.has("Cookie") {
		t.jar.AddTo(req)
	}
	shown := req.Header
	if req.URL.User != nil && !r.has("Authorization") {
		shown = shown.Clone()
		shown.Del("Authorization") // which has the URL's password
	}
	t.logMessage(sent, requestLine(req), shown, body)
	return req, nil
}

func requestLine(req *http.Request) string { return req.Method + " " + req.URL.Redacted() }

func headerLines(h http.Header, names []string) (lines []string) {
	for _, name := range names {
		for _, value := range h[name] {
			lines = append(lines, name+": "+value)
		}
	}
	return lines
}

func (t *httpTransport) logMessage(m mark, first string, h http.Header, body string) {
	if t.log == nil {
		return
	}
	lines := slices.Concat([]string{first}, headerLines(h, slices.Sorted(maps.Keys(h))), []string{body})
	t.log.write(m, strings.TrimSpace(strings.Join(lines, "\n")))
}

func (t *httpTransport) failure(ctx context.Context, req *http.Request, err error) error {
	_, hadBegun := errors.AsType[*web.BodyError](err)
	failure := t.spec.unreachable(err)
	switch {
	case errors.Is(err, web.ErrTooLong):
		failure = t.tooLong("")
	case ctx.Err() != nil && hadBegun:
		failure = &Error{Cause: fmt.Sprintf("began a reply, but did not end it in %v: it stalls, streams, or needs more time", t.Timeout), TimedOut: true}
	case ctx.Err() != nil:
		failure = &Error{Cause: fmt.Sprintf("gave no answer in %v: it hangs, or needs more time", t.Timeout), TimedOut: true}
	case errors.Is(err, io.ErrUnexpectedEOF) && hadBegun:
		failure = &Error{Cause: "closed the connection in the middle of a reply"}
	case errors.Is(err, io.EOF) && !hadBegun:
		failure = &Error{Cause: `closed the connection with no answer, as after a crash; if it closes each that it has used, set headers = { Connection = "close" }`}
	case hadBegun:
		failure = &Error{Cause: fmt.Sprintf("began a reply whose body cannot be read: %v", err)}
	}
	failure.Sent = requestLine(req)
	return failure
}
