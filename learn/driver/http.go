package driver

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/learn/driver/internal/reply"
)

// An httpClient is the transport to an HTTP service.
type httpClient struct {
	setting
	spec   *spec
	base   string // with no slash at its end
	client http.Client
	jar    http.CookieJar // nil if cookies are not kept
}

func newHTTPClient(spec *spec, set setting) *httpClient {
	return &httpClient{setting: set, spec: spec, base: strings.TrimRight(spec.base.String(), "/"), client: http.Client{
		Transport:     &http.Transport{}, // unlike the default, it takes no proxy from the environment
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
}

func (c *httpClient) open(context.Context) error { return nil }
func (c *httpClient) close()                     { c.client.CloseIdleConnections() }

func (c *httpClient) newQuery() {
	if !c.spec.noCookies {
		c.jar, _ = cookiejar.New(nil) // it never fails
	}
}

func (c *httpClient) exchange(ctx context.Context, r *request, values []string) (reply.Reply, error) {
	ctx, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	req, err := c.build(ctx, r, values)
	if err != nil {
		return reply.Reply{}, err
	}
	response, err := c.client.Do(req)
	if err != nil {
		return reply.Reply{}, c.failure(ctx, req, err)
	}
	defer response.Body.Close()
	body := cappedBuffer{room: c.MaxReply, overflow: cancel}
	_, err = io.Copy(&body, response.Body)
	if body.room < 0 {
		return reply.Reply{}, c.tooLong(requestLine(req))
	}
	if err != nil {
		return reply.Reply{}, c.failure(ctx, req, err)
	}
	if c.jar != nil {
		c.jar.SetCookies(req.URL, response.Cookies())
	}

	lines := append(headerLines(response.Header, c.spec.replyHeaders), body.text())
	answer := reply.Reply{Status: strconv.Itoa(response.StatusCode), Text: strings.Join(lines, "\n")}
	c.logMessage(received, answer.Status, response.Header, body.text())
	return answer, nil
}

func (c *httpClient) build(ctx context.Context, r *request, values []string) (*http.Request, error) {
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
	req, err := http.NewRequestWithContext(ctx, r.method, c.base+target, strings.NewReader(body))
	if err != nil {
		return nil, err
	}
	for _, h := range r.headers {
		value, err := h.value.fill(values)
		if err != nil {
			return nil, err
		}
		req.Header.Set(h.name, value)
	}
	req.Host = req.Header.Get("Host") // net/http reads it only here; if "", it is the URL's
	if c.jar != nil && !r.has("Cookie") {
		for _, cookie := range c.jar.Cookies(req.URL) {
			req.AddCookie(cookie)
		}
	}
	c.logMessage(sent, requestLine(req), req.Header, body)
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

func (c *httpClient) logMessage(m mark, first string, h http.Header, body string) {
	if c.log == nil {
		return
	}
	lines := slices.Concat([]string{first}, headerLines(h, slices.Sorted(maps.Keys(h))), []string{body})
	c.log.write(m, strings.TrimSpace(strings.Join(lines, "\n")))
}

func (c *httpClient) failure(ctx context.Context, req *http.Request, err error) error {
	if ctx.Err() != nil {
		return &Error{Cause: fmt.Sprintf("gave no answer in %v: it hangs, or needs more time", c.Timeout), Sent: requestLine(req), TimedOut: true}
	}
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err // without the request, which the error has already
	}
	cause := fmt.Sprintf("gave no answer (%v)", err)
	if c.spec.server == nil {
		cause += `; see that it runs, or have it started with server = "COMMAND"`
	}
	return &Error{Cause: cause, Sent: requestLine(req)}
}
