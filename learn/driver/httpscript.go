package driver

import (
	"cmp"
	"net"
	"net/http"
	"net/url"
	"strings"

	"github.com/barsat/barsat/learn/driver/internal/names"
	"github.com/barsat/barsat/learn/driver/internal/script"
	"github.com/barsat/barsat/learn/driver/internal/template"
)

// curl returns the name of a function that runs curl as barsat connects, and the base of its URLs.
func (m *httpMedium) curl(w *scriptWriter) (name, base string) {
	a := w.spec.address
	options := []string{"-q", "-sS", "--globoff", "--path-as-is", "--compressed", "--noproxy '*'", `-D "$tmp/head"`, `-o "$tmp/body"`}
	target, _ := url.Parse(m.base) // it was read before
	if user := target.User; user != nil {
		password, _ := user.Password()
		if password != "" && w.secrets().conceal(password) == password { // a script is for others to read
			password = w.Marker("{HTTP_PASSWORD:?set it in the environment}", template.AsItIs, false)
		}
		options = append(options, "--user "+w.wordOf(user.Username()+":"+password))
		target.User = nil
	}
	if t := a.tls; t != nil {
		for _, file := range []struct{ option, path string }{{"--cacert", t.ca.path}, {"--cert", t.cert.path}, {"--key", t.key.path}} {
			if file.path != "" {
				options = append(options, file.option+" "+w.wordOf(file.path))
			}
		}
		if t.name != "" { // curl checks the name in the URL
			target.Host = net.JoinHostPort(t.name, cmp.Or(target.Port(), defaultPorts[target.Scheme]))
		}
	}
	if a.Network == "unix" {
		options = append(options, "--unix-socket "+w.wordOf(a.Address))
	} else if a.Address != net.JoinHostPort(target.Hostname(), cmp.Or(target.Port(), defaultPorts[target.Scheme])) {
		options = append(options, "--connect-to "+w.wordOf("::"+a.Address))
	}
	return w.Use(script.Function{Name: "request", Definition: `# request OPTION… URL prints the status of a reply, and keeps the rest in files.
request() {
	: >"$tmp/body"
	curl ` + strings.Join(options, " ") + ` -w '%{http_code}' "$@"
}`}), target.String()
}

// probe returns a command that succeeds once the service answers at all.
func (m *httpMedium) probe(w *scriptWriter) string {
	curl, base := m.curl(w)
	return curl + " -X OPTIONS --request-target '*' " + w.wordOf(base) + " >/dev/null 2>&1"
}

func (m *httpMedium) writeRequest(w *scriptWriter, r *request, values []*names.Value) {
	curl, base := m.curl(w)
	words := []string{curl, "-X " + template.ShellWord(r.method)}
	if r.method == http.MethodHead {
		words[1] = "--head" // or curl waits for a body
	}
	words = append(words, w.Word(w.marked(base)+w.fill(r.text, template.InURL, values)))
	for _, h := range r.headers {
		line := h.name + ";" // as curl spells an empty header
		if value := w.fill(h.value, template.AsItIs, values); value != "" {
			line = h.name + ": " + value
		}
		words = append(words, "-H "+w.Word(line))
	}
	if m.keepsCookies {
		words = append(words, `-c "$tmp/cookies"`)
		if !r.has("Cookie") {
			words = append(words, `-b "$tmp/cookies"`)
		}
	}
	if r.body != nil {
		language := template.LanguageOf(r.header("Content-Type").written.With(""))
		words = append(words, "--data-raw "+w.Word(w.fill(r.body, language, values)))
	}
	w.Linef(`%s "$(%s)"`, w.Use(showFunction), strings.Join(words, " "))
}

// fill returns a text with its values, and with a marker for each that only the script will know.
func (w *scriptWriter) fill(t *text, language template.Language, values []*names.Value) string {
	filled, _ := t.template.Fill(func(hole int) string { // it has been sent, and a marker can go anywhere
		value := t.value(hole, wires(values))
		if from := t.origins[hole]; from.fixed == "" {
			v := values[from.argument]
			if _, isSet := w.variables[v]; !isSet && !w.changes(v) && w.secrets().conceal(value) == value {
				return value
			}
		}
		return w.Marker(w.variableOfHole(t, hole, values), language, template.IsNumber(value))
	})
	return filled
}
