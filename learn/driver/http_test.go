package driver_test

import (
	"bufio"
	"compress/gzip"
	"compress/zlib"
	"context"
	"encoding/base64"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/learn/driver"
)

// serve returns the first line of a driver for a handler.
func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return fmt.Sprintf("http = %q\n", server.URL+"/api/")
}

func TestAValueStaysTextAnywhereInARequest(t *testing.T) {
	fromJSON := func(r *http.Request) string {
		var body struct{ V string }
		_ = json.NewDecoder(r.Body).Decode(&body)
		return body.V
	}
	fromXML := func(r *http.Request) (text string) {
		_ = xml.NewDecoder(r.Body).Decode(&text)
		return text
	}
	fromBody := func(r *http.Request) string {
		body, _ := io.ReadAll(r.Body)
		return string(body)
	}
	fromForm := func(r *http.Request) string { return r.FormValue("v") }
	for input, find := range map[string]func(*http.Request) string{
		`"GET /é{}/{v}"`:                    func(r *http.Request) string { return r.PathValue("v") },
		`"get /?a=1&v={v}&b=2"`:             fromForm,
		`"POST / a=1&v={v}"`:                fromForm,
		`'POST / {"v": "{v}"}'`:             fromJSON,
		`'POST / {"\"": 1, "v": {v}}'`:      fromJSON,
		`"POST / <v>{v}</v>"`:               fromXML,
		`{request = "PUT /", body = "{v}"}`: fromBody,
		`{request = "POST /", body = "v={v}&x= ", headers = {content-type = "application/x-www-form-urlencoded"}}`: fromForm,
		`{request = "GET /", headers = {X-V = "{v}"}}`:                                                             func(r *http.Request) string { return r.Header.Get("X-V") },
	} {
		found := make(chan string, 1)
		mux := http.NewServeMux()
		for _, pattern := range []string{"/api/{$}", "/api/{first}/{v}"} {
			mux.HandleFunc(pattern, func(_ http.ResponseWriter, r *http.Request) { found <- find(r) })
		}
		s := start(t, serve(t, mux.ServeHTTP)+"inputs.send = "+input, driver.Options{})
		for _, value := range []string{`a/b?c=d&v=e#f %2F+"\<é>`, "..", "12e4", `", "v": "x`} {
			output, err := s.Step(t.Context(), ra.Action{Name: "send", Values: []string{value}})
			require.NoError(t, err)
			require.Equal(t, "200", output.Name, input)
			assert.Equal(t, value, <-found, input)
		}
	}
}

func TestHeadersAndBodiesAreSentAsWritten(t *testing.T) {
	s := start(t, serve(t, func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		fmt.Fprintln(w, r.Host, r.Header.Get("Content-Type"), r.Header.Get("Key"), string(body))
	})+`headers = {Host = "shop.test", Key = "all"}
[inputs]
number = 'POST / {"id": {id}}'
quoted = {request = "GET /", headers = {key = 'k="{id}"'}}
cookie = {request = "GET /", headers = {Cookie = "id={id}"}}`, driver.Options{})
	expect(t, s, `number(10001) / "200 shop.test application/json all {\"id\": {}}"(10001); quoted("a\"") / "200 shop.test  k=\"a\\\"\""`)
	for _, inputs := range []string{`quoted("a\r\nb")`, `cookie("a; b=c")`} {
		_, err := play(t, s, inputs)
		assert.ErrorContains(t, err, "cannot go in a")
	}
}

func TestARedirectIsNotFollowed(t *testing.T) {
	var requests atomic.Int32
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer other.Close()
	s := start(t, serve(t, func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, other.URL+"/"+r.FormValue("to"), http.StatusSeeOther)
	})+"reply-headers = 'location'\nignore = 'http://[^/]+'\ninputs.go = 'POST /?to={page}'", driver.Options{})
	expect(t, s, `go(home) / "303 Location: /{}"(home)`)
	assert.Zero(t, requests.Load())
}

func TestCookiesLastForOneQuery(t *testing.T) {
	first := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost {
			http.SetCookie(w, &http.Cookie{Name: "user", Value: r.FormValue("user")})
		}
		fmt.Fprint(w, r.Header.Get("Cookie"))
	})
	inputs := "[inputs]\nlogin = 'POST / user={user}'\nme = 'GET /'\nas = {request = 'GET /', headers = {Cookie = 'id={user}'}}"
	s := start(t, first+inputs, driver.Options{})
	for range 2 {
		expect(t, s, `me / 200; login(a) / 200; me / "200 user={}"(a); as(b) / "200 id={}"(b)`)
	}
	expect(t, start(t, first+"cookies = false\n"+inputs, driver.Options{}), "login(a) / 200; me / 200")
}

func TestAServiceThatFailsGivesAnError(t *testing.T) {
	for _, c := range []struct {
		want, keys string
		handler    http.HandlerFunc
	}{
		{"no answer in 50ms", "", func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }},
		{"over 100 bytes", "", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, strings.Repeat("x", 101)) }},
		{"closed the connection with no answer", "", func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }},
		{"is in use", "server = 'true'\n", func(http.ResponseWriter, *http.Request) {}},
	} {
		t.Run(c.want, func(t *testing.T) {
			t.Parallel()
			text := serve(t, c.handler) + c.keys + "inputs.get = 'GET /'"
			o := driver.Options{MaxReply: 100}
			if strings.HasSuffix(c.want, "ms") {
				o.Timeout = 50 * time.Millisecond
			}
			assert.ErrorContains(t, failure(t, text, o, "get"), c.want)
		})
	}
}

// rawHTTP returns the first line of a driver for a service that writes its own responses.
func rawHTTP(t *testing.T, respond func(r *http.Request) string) string {
	l := loopback(t)
	accept(t, l, func(conn net.Conn) {
		for in := bufio.NewReader(conn); ; {
			r, err := http.ReadRequest(in)
			if err != nil {
				return
			}
			response, last := strings.CutSuffix(respond(r), "hang up")
			if _, err := io.WriteString(conn, response); err != nil || last {
				return
			}
			if r.Close { // a later request on this connection is lost
				_, _ = in.ReadByte()
				return
			}
		}
	})
	return fmt.Sprintf("http = 'http://%v'\n", l.Addr())
}

func response(status int, body string, headers ...string) string {
	headers = append(headers, fmt.Sprint("Content-Length: ", len(body)))
	return fmt.Sprintf("HTTP/1.1 %d X\r\n%s\r\n\r\n%s", status, strings.Join(headers, "\r\n"), body)
}

func compressed[W io.WriteCloser](newWriter func(io.Writer) W, text string) string {
	var b strings.Builder
	w := newWriter(&b)
	_, _ = io.WriteString(w, text)
	w.Close()
	return b.String()
}

func TestAResponseIsReadAsRFC9110Says(t *testing.T) {
	zipped := compressed(gzip.NewWriter, "text")
	for _, c := range []struct{ headers, response, want string }{
		{"", response(302, "", "Location: /50%off"), "302"},
		{"", "HTTP/1.1 103 X\r\n\r\n" + response(200, "text"), `"200 text"`},
		{"Upgrade = 'websocket'", "HTTP/1.1 101 X\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n\r\n", "101"},
		{"Connection = 'close'", response(200, ""), "200"},
		{"", response(200, "", "Connection: close") + "hang up", "200"},
		{"", response(200, zipped, "Content-Encoding: gzip"), `"200 text"`},
		{"Accept-Encoding = 'gzip'", response(200, zipped, "Content-Encoding: GZIP"), `"200 text"`},
		{"", response(200, compressed(zlib.NewWriter, zipped), "Content-Encoding: gzip, deflate"), `"200 text"`},
		{"", response(200, "caf\xe9", "Content-Type: text/plain; charset=ISO-8859-1"), `"200 café"`},
		{"", response(200, "o\x00k\x00", "Content-Type: text/plain; charset=utf-16le"), `"200 ok"`},
		{"", response(200, "caf\xe9", "Content-Type: text/plain; charset=utf-8"), `"200 caf\\xe9"`},
		{"", response(200, "\xfe\xff\x00o\x00k", "Content-Type: text/plain; charset=utf-16"), `"200 ok"`},
		{"", response(200, "\uFEFFok"), `"200 ok"`},
		{"", response(200, `["\ud800", "\/"]`), `"200 [\"\\ud800\", \"/\"]"`},
		{"", response(204, "stray"), "204"},
		{"", response(200, "ok", "Content-Encoding: none"), `"200 ok"`},
		{"", response(200, "caf\xe8"), `"200 caf\\xe8"`},
	} {
		head := rawHTTP(t, func(*http.Request) string { return c.response })
		s := start(t, head+"headers = {"+c.headers+"}\ninputs.get = 'GET /'", driver.Options{})
		expect(t, s, "get / "+c.want+"; get / "+c.want)
	}
	for want, text := range map[string]string{
		"reads only gzip and deflate": response(200, "x", "Content-Encoding: br"),
		"over 100 bytes":              response(200, compressed(zlib.NewWriter, strings.Repeat("x", 101)), "Content-Encoding: deflate"),
		"in the middle of a reply":    "HTTP/1.1 200 X\r\nContent-Length: 9\r\n\r\nhalfhang up",
	} {
		head := rawHTTP(t, func(*http.Request) string { return text })
		assert.ErrorContains(t, failure(t, head+"inputs.get = 'GET /'", driver.Options{MaxReply: 100}, "get"), want)
	}
}

func TestARequestIsNeverSentTwice(t *testing.T) {
	var requests atomic.Int32
	head := rawHTTP(t, func(*http.Request) string {
		if requests.Add(1) == 2 {
			return "hang up"
		}
		return response(200, "")
	})
	_, err := play(t, start(t, head+"inputs.get = 'GET /'", driver.Options{}), "get; get")
	assert.ErrorContains(t, err, "no answer")
	assert.EqualValues(t, 2, requests.Load())
}

func TestAHeaderThatCannotGoAsWrittenGetsAWarning(t *testing.T) {
	head := rawHTTP(t, func(*http.Request) string { return response(200, "") }) + "inputs.put = 'PUT / body'\nheaders."
	for header, want := range map[string]string{"Content-Length = 9": "the true 4", "Transfer-Encoding = 'gzip'": "only be chunked", "Host = 'a/b'": "goes empty"} {
		assert.Contains(t, warnings(t, head+header, "put / 200"), want)
	}
	assert.Empty(t, warnings(t, head+"Content-Length = 4", "put / 200"))
}

func TestCookiesGoBackAsTheyCame(t *testing.T) {
	head := rawHTTP(t, func(r *http.Request) string {
		if r.Method == http.MethodPost {
			return response(200, "", "Set-Cookie: a=1,2", `Set-Cookie: b={"n": é}`, `Set-Cookie: c[0]="q"; Domain=shop.test`,
				"Set-Cookie: old=1; Expires=Thu, 01-Jan-70 00:00:01 GMT", "Set-Cookie: older=1; Expires=Sunday, 06-Nov-94 08:49:37 GMT",
				"Set-Cookie: gone=1; Max-Age=0", "Set-Cookie: other=1; Path=/other", "Set-Cookie: foreign=1; Domain=bank.test")
		}
		return response(200, r.Header.Get("Cookie"))
	})
	s := start(t, head+"headers.Host = 'www.shop.test'\ninputs = { set = 'POST /', get = 'GET /' }", driver.Options{})
	expect(t, s, `set / 200; get / "200 a=1,2; b={\"n\": é}; c[0]=\"q\""`)
}

func TestHTTPGoesOverTLSAndSocketFiles(t *testing.T) {
	handler := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { fmt.Fprint(w, r.URL.Path) })
	_, ca := certificate(t)
	secure := httptest.NewUnstartedServer(handler)
	secure.EnableHTTP2 = true
	secure.Config.ErrorLog = log.New(io.Discard, "", 0)
	secure.StartTLS()
	t.Cleanup(secure.Close)
	path := filepath.Join(t.TempDir(), "s")
	file := &httptest.Server{Listener: sample.Must(net.Listen("unix", path)), Config: &http.Server{Handler: handler}}
	file.Start()
	t.Cleanup(file.Close)

	const inputs = "\ninputs.get = 'GET /x'"
	expect(t, start(t, fmt.Sprintf("http = %q\ntls.ca = %q", secure.URL, ca)+inputs, driver.Options{}), `get / "200 /x"; get / "200 /x"`)
	expect(t, start(t, fmt.Sprintf("http = %q", "unix:"+path)+inputs, driver.Options{}), `get / "200 /x"`)
	expect(t, start(t, fmt.Sprintf("http = 'http://app/v1'\ntcp = %q", "unix:"+path)+inputs, driver.Options{}), `get / "200 /v1/x"`)
	assert.ErrorContains(t, failure(t, fmt.Sprintf("http = %q", secure.URL)+inputs, driver.Options{}, "get"), `tls = { ca = "FILE" }`)
}

func TestRetryAfterIsWaitedOut(t *testing.T) {
	limited := func(times int32, status int, headers ...string) string {
		var requests atomic.Int32
		return rawHTTP(t, func(*http.Request) string {
			if requests.Add(1) <= times {
				return response(status, "", headers...)
			}
			return response(200, "")
		}) + "inputs.get = 'GET /'\n"
	}
	const now = "Sun, 06 Nov 1994 08:49:37 GMT"
	expect(t, start(t, limited(2, 429, "Retry-After: 0"), driver.Options{}), "get / 200")
	expect(t, start(t, limited(1, 503, "Retry-After: "+now, "Date: "+now), driver.Options{}), "get / 200")
	expect(t, start(t, limited(1, 429, "Retry-After: 9999")+"outputs.busy = '429'", driver.Options{}), "get / busy; get / 200")
	assert.ErrorContains(t, failure(t, limited(1, 429, "Retry-After: 9999"), driver.Options{}, "get"), "Retry-After of 2h46m39s")
	assert.ErrorContains(t, failure(t, limited(99, 429, "Retry-After: 0"), driver.Options{}, "get"), "10 times in a row")
	assert.Contains(t, warnings(t, limited(1, 429), "get / 429"), "429 with no Retry-After")
}

func TestARateSpacesTheRequests(t *testing.T) {
	s := start(t, rawHTTP(t, func(*http.Request) string { return response(200, "") })+"rate = '1/h'\ninputs.get = 'GET /'", driver.Options{})
	expect(t, s, "get / 200")
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := s.Step(ctx, ra.Action{Name: "get"})
	assert.ErrorIs(t, err, context.DeadlineExceeded)
}

func TestAResetThatFailsIsReported(t *testing.T) {
	head := rawHTTP(t, func(r *http.Request) string { return response(sample.Must(strconv.Atoi(r.URL.Path[1:])), "") })
	with := func(reset string) string { return head + "inputs.get = 'GET /200'\nreset = " + reset }
	assert.Empty(t, warnings(t, with("'POST /204'"), "get / 200"))
	assert.Contains(t, warnings(t, with("'POST /404'"), "get / 200"), `answered its reset with "404"`)
	assert.Contains(t, warnings(t, with("'POST /308'"), "get / 200"), `answered its reset with "308"`)
	assert.Empty(t, warnings(t, with("{ request = 'POST /404', expect = '^(204|404)' }"), "get / 200"))
	assert.ErrorContains(t, failure(t, with("'POST /500'"), driver.Options{}, "get"), "was not reset")
	assert.ErrorContains(t, failure(t, with("{ request = 'POST /200', expect = 'done' }"), driver.Options{}, "get"), "does not match expect")
}

func TestASecretIsShownNowhere(t *testing.T) {
	const secret = `hunter2/"&é+`
	text := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("k") != secret {
			panic(http.ErrAbortHandler)
		}
		body, _ := io.ReadAll(r.Body)
		fmt.Fprint(w, r.URL.RawQuery, " ", r.Header.Get("Key"), " ", string(body), " ", base64.StdEncoding.EncodeToString([]byte("user:"+secret)))
	}) + `headers.Key = "{env.KEY}"
inputs.good = 'POST /?k={env.KEY} ["{env.KEY}"]'
inputs.bad = 'POST /{env.KEY}'`
	var log strings.Builder
	subject := parse(t, text, driver.Options{Log: &log})
	_, err := subject.Start(t.Context(), 0)
	assert.ErrorContains(t, err, "3:25: the environment has no KEY")

	t.Setenv("KEY", secret)
	s := startJob(t, subject, 0)
	expect(t, s, `good / "200 k={env.KEY} {env.KEY} [\"{env.KEY}\"] dXNlcjp{env.KEY}"`)
	_, err = play(t, s, "bad")
	assert.ErrorContains(t, err, "/api/{env.KEY}")
	assert.NotContains(t, log.String(), "hunter2")
}

func TestASecretIsConcealedHoweverItIsEscaped(t *testing.T) {
	t.Setenv("KEY", "a+b/c é😀<")
	for _, echo := range []string{
		`"a\u002Bb/c \u00e9\ud83d\ude00\u003c"`, `"a+b\/c é😀<"`, `"a%2bb/c+%C3%A9%F0%9F%98%80%3C"`, `"a&#43;b&#x2F;c &eacute;😀&lt;"`,
	} {
		head := rawHTTP(t, func(*http.Request) string { return response(200, echo) })
		expect(t, start(t, head+"inputs.get = 'GET /{env.KEY}'", driver.Options{}), `get / "200 \"{env.KEY}\""`)
	}
}

func TestAPasswordInTheURLStaysAPassword(t *testing.T) {
	const password = "12/3@4#5"
	t.Setenv("KEY", password)
	head := rawHTTP(t, func(r *http.Request) string {
		_, got, _ := r.BasicAuth()
		return response(200, strconv.FormatBool(got == password))
	})
	expect(t, start(t, strings.Replace(head, "//", "//ann:{env.KEY}@", 1)+"inputs.get = 'GET /'", driver.Options{}), `get / "200 true"`)
}
