package driver

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/learn/driver/internal/names"
	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/driver/internal/script"
	"github.com/barsat/barsat/learn/driver/internal/template"
)

// A scriptable is a medium that a script can use without barsat.
type scriptable interface {
	// writeRequest adds the code that sends a request, prints the reply, and leaves its body in $body.
	writeRequest(w *scriptWriter, r *request, values []*names.Value)
}

// Script returns a script of POSIX sh that does the same without barsat, and prints the
// replies: it starts the server, resets it, sends the inputs and cleans up. It reads fresh
// values from the replies, and secrets from its environment. For HTTP it needs curl.
//
// There is none for a line program, a socket or a Go type.
func (r *Recording) Script() (script string, ok bool) {
	if r.setting.spec == nil {
		return "", false
	}
	medium, ok := r.setting.spec.medium.(scriptable)
	if !ok {
		return "", false
	}
	w := &scriptWriter{setting: r.setting, variables: map[*names.Value]string{}}
	w.writeStart()
	if reset := w.spec.reset; reset.command != nil || len(reset.requests) > 0 {
		w.Comment("The reset.")
		if reset.command != nil {
			w.Linef("%s || exit", w.subshell(reset.command, nil))
		}
		for _, sent := range reset.requests {
			medium.writeRequest(w, sent.request, nil)
		}
	}
	for i, step := range r.steps {
		w.Comment(r.Exchanges[i].Step.String())
		medium.writeRequest(w, step.input.request, step.arguments)
		for _, v := range step.results {
			if r.sendsAfter(i, v) {
				w.writeExtraction(step, v)
			}
		}
	}
	if len(r.chores) > 0 {
		w.Comment("The cleanup.")
	}
	for _, c := range slices.Backward(r.chores) {
		medium.writeRequest(w, c.request, c.values)
	}
	return w.Text("This sends the inputs of a trace, and prints each reply. A comment gives the step as barsat saw it."), true
}

// sendsAfter reports whether a value is sent after a step.
func (r *Recording) sendsAfter(step int, v *names.Value) bool {
	return slices.ContainsFunc(r.steps[step+1:], func(p played) bool { return slices.Contains(p.arguments, v) }) ||
		slices.ContainsFunc(r.chores, func(c chore) bool { return slices.Contains(c.values, v) })
}

// A scriptWriter writes the script of a recording.
type scriptWriter struct {
	script.Script
	setting
	variables map[*names.Value]string // those that have been set
}

var (
	showFunction = script.Function{Name: "show", Definition: `# show STATUS prints a reply, and keeps its body.
show() {
	body=$(tr -d '\r' <"$tmp/body")
	printf '%s %s\n' "$1" "$body"
}`}
	stopFunction = script.Function{Name: "stop", Definition: `# stop PID ends a process and all that it has started.
stop() {
	for child in $(pgrep -P "$1"); do stop "$child"; done
	kill "$1" 2>/dev/null
}`}
)

// writeStart adds all that comes before the reset.
func (w *scriptWriter) writeStart() {
	w.Linef("")
	for _, name := range w.secrets().variables() {
		w.Linef(`: "${%s:?set it in the environment}"`, name)
	}
	w.Linef("tmp=$(mktemp -d) || exit")
	if w.job.dir != "" {
		w.Linef(`job_dir=$tmp/dir && mkdir "$job_dir"`)
	}
	if w.job.port != "" {
		w.Linef("job_port=%s", w.job.port)
	}
	if w.spec.uses[numberHole] {
		w.Linef("job_number=%d", w.job.number)
	}
	if w.spec.reset.isolates {
		w.Linef("run=$(od -An -N4 -tu4 /dev/urandom) # each run has values of its own")
	}
	if w.spec.server == nil {
		w.Linef(`trap 'rm -rf "$tmp"' EXIT`)
		return
	}
	w.Comment("The server.")
	w.Linef("%s >&2 &\nserver=$!\nfinish() {", w.subshell(w.spec.server, nil))
	if w.spec.stop != nil {
		w.Linef("%s", w.subshell(w.spec.stop, nil))
	}
	w.Linef("%s \"$server\"\nrm -rf \"$tmp\"\n}\ntrap finish EXIT\ntrap 'exit 130' INT TERM", w.Use(stopFunction))
	var ready string
	if w.spec.ready != nil {
		ready = w.subshell(w.spec.ready, nil) + " >/dev/null 2>&1"
	} else if m, ok := w.spec.medium.(*httpMedium); ok {
		ready = m.probe(w)
	}
	const triesPerSecond = 10
	w.Linef("tries=0\nuntil %s; do", ready)
	w.Linef("\t[ $((tries += 1)) -le %d ] || { echo 'the server is not ready' >&2; exit 1; }\n\tsleep 0.1\ndone", int(w.Timeout.Seconds()*triesPerSecond))
}

// subshell returns the code that runs a command in the driver's folder.
func (w *scriptWriter) subshell(t *text, values []*names.Value) string {
	command, _ := template.ShellCommand(t.written, func(hole int) string { return w.variableOfHole(t, hole, values) }) // it was read before
	if w.spec.dir != "" {
		command = "cd " + w.wordOf(w.spec.dir) + " || exit\n" + command
	}
	return "(\n" + command + "\n) </dev/null"
}

func (shellMedium) writeRequest(w *scriptWriter, r *request, values []*names.Value) {
	command := w.subshell(r.text, values)
	w.Linef(`%s >"$tmp/body"`+"\n%s $?", command, w.Use(showFunction))
}

func (w *scriptWriter) variableOfHole(t *text, hole int, values []*names.Value) string {
	switch h := t.written.Holes[hole]; {
	case isSecret(h):
		return h.Label
	case h.Name == jobName:
		return "job_" + cmp.Or(h.Label, "number")
	}
	return w.variable(values[t.origins[hole].argument])
}

// variable returns the variable that has a value. One of barsat's own is set at its first use.
func (w *scriptWriter) variable(v *names.Value) string {
	if _, isSet := w.variables[v]; !isSet {
		w.assign(v, w.ownValue(v))
	}
	return w.variables[v]
}

func (w *scriptWriter) assign(v *names.Value, word string) {
	name := strings.Map(func(c rune) rune {
		if 'a' <= c && c <= 'z' || '0' <= c && c <= '9' {
			return c
		}
		return '_'
	}, strings.ToLower(v.Sort))
	w.variables[v] = name + "_" + strconv.Itoa(len(w.variables)+1)
	w.Linef("%s=%s", w.variables[v], word)
}

// encoders are the commands that do what each of encodings does.
var encoders = map[string]string{
	"base64": ` | base64 | tr -d '\n'`, "base64url": ` | base64 | tr -d '=\n' | tr '+/' '-_'`, "hex": ` | od -An -v -tx1 | tr -d ' \n'`,
}

// ownValue returns the word for a value that no reply gives.
func (w *scriptWriter) ownValue(v *names.Value) string {
	if !w.changes(v) {
		return w.wordOf(v.Wire)
	}
	sort := w.spec.sorts.Get(v.Sort)
	low, high := sort.UniqueRange()
	return fmt.Sprintf("$(printf '%%s%%0%dd%%s' %s $((%d + (run + %d) %% %d)) %s%s)",
		max(1, sort.Width), template.ShellWord(sort.Prefix), low, v.Rank, high-low, template.ShellWord(sort.Suffix), encoders[sort.Encoding])
}

// changes reports whether a value is another in each run of the script.
func (w *scriptWriter) changes(v *names.Value) bool {
	return v.Origin == names.Spelled && w.spec.reset.isolates
}

// wordOf returns a text of the driver as a word, with variables for the job's folder and the secrets.
func (w *scriptWriter) wordOf(text string) string { return w.Word(w.marked(text)) }

func (w *scriptWriter) marked(text string) string {
	if w.job.dir != "" && strings.Contains(text, w.job.dir) {
		text = strings.ReplaceAll(text, w.job.dir, w.Marker("job_dir", template.AsItIs, false))
	}
	t := template.Split(w.secrets().conceal(text), func(_ string, h template.Hole) bool {
		return isSecret(h) && slices.Contains(w.secrets().variables(), h.Label)
	})
	return t.Join(func(hole int) string { return w.Marker(t.Holes[hole].Label, template.AsItIs, false) })
}

// writeExtraction sets the variable of a fresh value from the reply that has just come.
func (w *scriptWriter) writeExtraction(step played, v *names.Value) {
	if _, isSet := w.variables[v]; isSet || v.Origin == names.Constant || v.Origin == names.Spelled {
		return
	}
	got := step.answers[0].Reply
	extract := func(word, sample string, at int) bool {
		if at <= 0 || !strings.HasPrefix(sample[min(at, len(sample)):], v.Wire) {
			var only reply.Set
			only.Add(v.Wire)
			spans := only.Find(sample)
			if len(spans) == 0 {
				return false
			}
			at = spans[0].Start
		}
		before := w.secrets().conceal(sample[:at])
		w.assign(v, "$("+w.Extract(word, before+sample[at:], len(before), len(before)+len(v.Wire))+")")
		return true
	}
	inHeader := func(name string, at int) bool {
		lines := fmt.Sprintf(`"$(grep -i %s "$tmp/head" | cut -d: -f2- | sed 's/^ *//' | tr -d '\r')"`, template.ShellWord("^"+name+":"))
		return extract(lines, strings.Join(got.Header[name], "\n"), at)
	}
	for _, f := range step.input.fields {
		items, _ := f.Find(got)
		i := slices.IndexFunc(items, func(item reply.Item) bool { return item.Text == v.Wire })
		if i >= 0 && f.sort == v.Sort && (f.Header != "" && inHeader(f.Header, items[i].At) || extract(`"$body"`, got.Body, items[i].At)) {
			return
		}
	}
	anywhereIn := func(header string) bool { return inHeader(header, 0) }
	if !extract(`"$body"`, got.Body, 0) && !slices.ContainsFunc(slices.Sorted(maps.Keys(got.Header)), anywhereIn) {
		w.Linef("# The reply escapes this value, so it is not read from there. Set it by hand.")
		w.variable(v)
	}
}
