package driver

import (
	"cmp"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/template"
)

// A header is one of a request.
type header struct {
	name  string // in its canonical form
	value *text
}

// httpKeys are the keys of the top level that only HTTP takes.
var httpKeys = []string{"headers", "reply-headers", "cookies"}

// An httpMedium is what a driver says of an HTTP service.
type httpMedium struct {
	base         string            // a URL with no slash at its end
	headers      []*document.Value // for every request
	replyHeaders []string
	keepsCookies bool
}

func (r *specReader) readHTTP() *httpMedium {
	v := r.top["http"]
	m := &httpMedium{headers: r.entries(r.top["headers"]), keepsCookies: r.top["cookies"] == nil || r.bool(r.top["cookies"])}
	for _, item := range r.top["reply-headers"].Items() {
		m.replyHeaders = append(m.replyHeaders, r.headerName(item, r.string(item)))
	}
	r.name = r.string(v)
	written := r.location(v)
	base, err := url.Parse(written)
	switch {
	case strings.HasPrefix(written, socketFile) && r.top["tcp"] == nil:
		r.address = r.readAddress(v, written)
		base = &url.URL{Scheme: "http", Host: "localhost"}
		if r.address.tls != nil {
			base.Scheme = "https"
		}
	case err != nil || base.Scheme != "http" && base.Scheme != "https" || base.Hostname() == "" || strings.ContainsAny(base.String(), "?#"):
		r.fail(v.Errorf(`http must be a URL with a host and no query, such as "http://127.0.0.1:8080"`))
		return m
	case r.top["tcp"] != nil:
		r.address = r.readAddress(r.top["tcp"], r.location(r.top["tcp"]))
	default:
		r.address = r.readAddress(v, net.JoinHostPort(base.Hostname(), cmp.Or(base.Port(), defaultPorts[base.Scheme])))
	}
	if r.address.tls != nil && base.Scheme != "https" {
		r.fail(r.top["tls"].KeyErrorf("tls needs a URL that starts with https; change that, or delete this key"))
	}
	if base.User != nil {
		r.name = base.Redacted() // a journal and a model show the name
	}
	m.base = strings.TrimRight(base.String(), "/")
	return m
}

var defaultPorts = map[string]string{"http": "80", "https": "443"}

func (*httpMedium) tableKeys() []string { return []string{"request", "headers", "body"} }

// readRequest reads "METHOD /path body".
func (m *httpMedium) readRequest(r *specReader, first *document.Value, fields map[string]*document.Value, args *arguments) *request {
	method, rest := cutWord(r.string(first))
	target, body := cutWord(rest)
	req := &request{method: strings.ToUpper(method), text: r.target(first, method, target, args)}

	own := r.entries(fields["headers"])
	for _, entry := range slices.Concat(own, m.headers) {
		name := r.headerName(entry, entry.Key)
		if !req.has(name) {
			req.headers = append(req.headers, header{name, r.headerValue(entry, args)})
		} else if slices.Contains(own, entry) {
			r.fail(entry.KeyErrorf("the header %s is given twice; join the two with a comma", name))
		}
	}

	if strings.HasPrefix(body, "HTTP/") || body != "" && fields["body"] != nil {
		r.fail(first.PartErrorf(body, "what follows the path would be sent as the body; delete it"))
	}
	if fields["body"].IsTable() {
		r.fail(fields["body"].Errorf(`body must be text; put it in single quotes, as in '{"user": "{user}"}'`))
	}
	if fields["body"] != nil {
		r.addBody(req, fields["body"], r.string(fields["body"]), args)
	} else if body != "" {
		r.addBody(req, first, body, args)
	}
	return req
}

func cutWord(text string) (word, rest string) {
	text = strings.TrimSpace(text)
	if end := strings.IndexFunc(text, unicode.IsSpace); end >= 0 {
		return text[:end], strings.TrimSpace(text[end:])
	}
	return text, ""
}

func (r *specReader) target(v *document.Value, method, target string, args *arguments) *text {
	// The slash ends the host, so nothing after it can lead to another.
	if !isToken(method) || !strings.HasPrefix(target, "/") {
		r.fail(v.Errorf(`%s must be a method and a path, such as "GET /items/{key}"; the host comes from http`, v.Key))
	}
	written := splitAll(target)
	t := template.URL(written)
	sample, _ := t.Fill(func(int) string { return "sample" }) // a URL takes any value
	if _, err := url.PathUnescape(sample); err != nil {
		r.fail(v.PartErrorf("%", "a %% in a URL must come before two hexadecimal digits; write %%25 for the sign itself"))
	}
	return r.bind(v, written, t, args)
}

func (r *specReader) headerName(v *document.Value, name string) string {
	if !isToken(name) {
		r.fail(v.KeyErrorf("%q cannot name a header; use letters, digits and -, with no colon", name))
	}
	return http.CanonicalHeaderKey(name)
}

func (r *specReader) headerValue(v *document.Value, args *arguments) *text {
	value := r.string(v)
	if strings.ContainsFunc(value, func(c rune) bool { return unicode.IsControl(c) && c != '\t' }) {
		r.fail(v.Errorf("the header %s holds a line break or a control character; write it on one line", v.Key))
	}
	written := splitAll(value)
	return r.bind(v, written, template.Header(v.Key, written), args)
}

func (r *specReader) addBody(req *request, v *document.Value, body string, args *arguments) {
	const contentType = "Content-Type"
	written := splitAll(body)
	if !req.has(contentType) {
		guess := template.Text{Literals: []string{template.MediaType(written)}}
		req.headers = append(req.headers, header{contentType, r.bind(v, guess, template.Header(contentType, guess), args)})
	}
	req.body = r.bind(v, written, template.Body(req.header(contentType).written.With(""), written), args)
}

// header returns the value of one of the request's headers, or nil.
func (r *request) header(name string) *text {
	for _, h := range r.headers {
		if h.name == name {
			return h.value
		}
	}
	return nil
}

func (r *request) has(name string) bool { return r.header(name) != nil }

// isToken reports whether text is a token of RFC 9110, as methods and the names of headers are.
func isToken(text string) bool {
	isOther := func(c rune) bool { return c <= ' ' || c > '~' || strings.ContainsRune(`"(),/:;<=>?@[\]{}`, c) }
	return text != "" && !strings.ContainsFunc(text, isOther)
}
