package driver_test

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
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
		{"no answer in 500ms", "", func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }},
		{"over 100 bytes", "", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, strings.Repeat("x", 101)) }},
		{"closed the connection with no answer", "", func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }},
		{"is in use", "server = 'true'\n", func(http.ResponseWriter, *http.Request) {}},
	} {
		t.Run(c.want, func(t *testing.T) {
			t.Parallel()
			text := serve(t, c.handler) + c.keys + "inputs.get = 'GET /'"
			assert.ErrorContains(t, failure(t, text, driver.Options{Timeout: 500 * time.Millisecond, MaxReply: 100}, "get"), c.want)
		})
	}
}
