package driver

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/names"
	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/driver/internal/stream"
)

// A spec is a driver as it reads for one job.
type spec struct {
	name     string
	medium   medium
	address  *address        // nil unless the medium has one
	uses     map[string]bool // the job's holes that occur
	secrets  secrets
	commands []*text // all that a shell will read
	dir      string
	interval time.Duration // the least time from one request to the next

	inputs    []input
	rules     reply.Rules
	sorts     names.Sorts
	sortOrder []string
	maxValues map[string]int
	cleanups  map[string][]cleanup // by sort

	reset               resetting
	server, ready, stop *text
}

// A medium is the way that a driver's texts take to a system: shell commands, a stream
// of bytes, or HTTP.
type medium interface {
	// tableKeys are its keys in the table of a request. The first holds the text.
	tableKeys() []string
	// readRequest reads a text, and the table that it is in, if any.
	readRequest(r *specReader, v *document.Value, table map[string]*document.Value, args *arguments) *request
	newTransport(s setting) transport
}

// topKeys are the keys at the top of a driver.
var topKeys = []string{
	"start", "http", "tcp", "tls", "reset", "reset-command", "isolate", "rate", "constants", "ignore",
	"until", "greeting", "quiet", "ping", "line-end", "wire", "length", "clients", "server", "ready", "stop", "dir",
	"headers", "reply-headers", "cookies", "inputs", "outputs", "sorts",
}

// listKeys are those that take a list. Under [inputs] or [outputs], such a list is a slip.
var listKeys = []string{"reset", "constants", "ignore", "reply-headers"}

// A specReader fills a spec. After a mistake it goes on with empty values, and
// keeps only the first error.
type specReader struct {
	spec
	job   job
	root  *document.Value
	top   map[string]*document.Value
	codec stream.Codec
	err   error
}

func readSpec(root *document.Value, j job) (*spec, error) {
	r := &specReader{job: j, root: root, codec: stream.Text{}, spec: spec{
		uses: map[string]bool{}, sorts: names.Sorts{}, maxValues: map[string]int{}, cleanups: map[string][]cleanup{},
	}}
	r.top = r.fields(root, topKeys...)
	r.dir = r.withJob(r.top["dir"], asItIs)
	r.readMedium()
	r.readServer()
	r.readReset()
	r.readRate()
	r.readInputs()
	r.readConstants()
	r.readSorts()
	r.readOutputs()
	for _, item := range r.top["ignore"].Items() {
		r.rules.Ignore = append(r.rules.Ignore, r.inReplies(item))
	}
	r.name = r.secrets.conceal(r.name) // a journal and a model show it
	return &r.spec, r.err
}

func (r *specReader) fail(err error) { r.err = cmp.Or(r.err, err) }

func (r *specReader) string(v *document.Value) string {
	text, err := v.Text()
	r.fail(err)
	return text
}

func (r *specReader) bool(v *document.Value) bool {
	b, err := v.Bool()
	r.fail(err)
	return b
}

func (r *specReader) int(v *document.Value, least, most int) int {
	n, err := v.Int(least, most)
	r.fail(err)
	return n
}

// choice reads one of some words, in any case. A key that is left out reads as the first.
func (r *specReader) choice(v *document.Value, words ...string) string {
	word := strings.ToLower(r.string(v))
	if v != nil && !slices.Contains(words, word) {
		r.fail(v.Errorf("%s cannot be %.60q; %s", v.Key, word, document.Suggest(word, words)))
	}
	return words[max(0, slices.Index(words, word))]
}

func (r *specReader) entries(v *document.Value) []*document.Value {
	entries, err := v.Entries()
	r.fail(err)
	return entries
}

func (r *specReader) fields(v *document.Value, keys ...string) map[string]*document.Value {
	for _, entry := range r.entries(v) {
		if !slices.Contains(keys, entry.Key) && slices.Contains(topKeys, entry.Key) {
			r.misplaced(entry)
		}
	}
	fields, err := v.Fields(keys...)
	r.fail(err)
	return fields
}

// misplaced reports a key of the top level that TOML has put in the table above it.
func (r *specReader) misplaced(v *document.Value) {
	r.fail(v.KeyErrorf("%s is inside a table here; move it to the top, above the first [table]", v.Key))
}

// onlyIf refuses keys of the top level that mean nothing without another.
func (r *specReader) onlyIf(allowed bool, needed string, keys ...string) {
	for _, key := range keys {
		if v := r.top[key]; v != nil && !allowed {
			r.fail(v.KeyErrorf("%s goes only with %s; add that key, or delete this one", key, needed))
		}
	}
}

func (r *specReader) readMedium() {
	start, http, tcp := r.top["start"], r.top["http"], r.top["tcp"]
	if other := cmp.Or(http, tcp); start != nil && other != nil {
		r.fail(start.KeyErrorf("start is for a program that answers lines, so it cannot go with %s; to run the service, rename it to server", other.Key))
	}
	r.onlyIf(http == nil && cmp.Or(start, tcp) != nil, "start or tcp", streamKeys...)
	r.onlyIf(http != nil, "http", httpKeys...)
	r.onlyIf(cmp.Or(http, tcp) != nil, "tcp or http", "tls")
	switch {
	case http != nil:
		r.medium = r.readHTTP()
	case start != nil || tcp != nil:
		r.medium = r.readStream()
	default:
		r.medium = shellMedium{}
		r.name = "shell commands"
	}
}

func (r *specReader) readServer() {
	r.onlyIf(r.top["server"] != nil, "server", "ready", "stop")
	r.server = r.command(r.top["server"])
	r.ready = r.command(r.top["ready"])
	r.stop = r.command(r.top["stop"])
	if r.server != nil && r.ready == nil && r.address == nil {
		r.fail(r.top["server"].KeyErrorf(`nothing says when the server is ready; add ready = "COMMAND", with one that succeeds once it answers`))
	}
}

var rateUnits = map[string]time.Duration{"": time.Second, "s": time.Second, "m": time.Minute, "min": time.Minute, "h": time.Hour}

func (r *specReader) readRate() {
	v := r.top["rate"]
	if v == nil {
		return
	}
	number, unit, _ := strings.Cut(r.string(v), "/")
	requests, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	period, known := rateUnits[strings.ToLower(strings.TrimSpace(unit))]
	if err != nil || !known || !(requests > 0) || float64(period)/requests > math.MaxInt64/2 {
		r.fail(v.Errorf(`rate must be a number of requests in a second, a minute or an hour, such as "10/s" or "100/m"`))
		return
	}
	r.interval = time.Duration(float64(period) / requests)
}

func (r *specReader) readConstants() {
	for _, item := range r.top["constants"].Items() {
		constant := lex.Canonical(r.forAllJobs(item))
		if constant == "" || constant != strings.TrimSpace(constant) {
			r.fail(item.Errorf("the constant %q could not be found in a trimmed reply; make it a word", constant))
		}
		if slices.Contains(r.rules.Constants, constant) {
			r.fail(item.Errorf("the constant %q is given twice; delete one of the two", constant))
		}
		r.rules.Constants = append(r.rules.Constants, constant)
	}
}

func (r *specReader) readOutputs() {
	for _, entry := range r.entries(r.top["outputs"]) {
		if entry.IsList() && slices.Contains(listKeys, entry.Key) {
			r.misplaced(entry)
		}
		values := 0
		for i, item := range entry.Items() {
			form := r.form(item)
			if i > 0 && form.Values() != values {
				r.fail(item.Errorf("the replies named %s differ in their number of values; give this one a name of its own", entry.Key))
			}
			values = form.Values()
			r.rules.Forms = append(r.rules.Forms, form)
		}
	}
}

func (r *specReader) form(v *document.Value) reply.Form {
	t := r.decoded(v, splitAll(strings.ReplaceAll(strings.TrimSpace(r.string(v)), "\r\n", "\n")))
	form := reply.Form{Name: lex.Canonical(v.Key), Literals: t.Literals[:1:1]}
	for i, hole := range t.Holes {
		if isFixed("", hole) {
			form.Literals[len(form.Literals)-1] += r.fixedInReply(v, hole) + t.Literals[i+1]
			continue
		}
		if _, known := r.sorts[hole.Name]; !known && hole.Name != reply.AnyText {
			r.fail(v.PartErrorf(hole.String(), "no input takes the sort %s, and it has no made pattern; %s",
				hole.Name, document.Suggest(hole.Name, append(slices.Clip(r.sortOrder), "{_} for any text"))))
		}
		if hole.Label != "" {
			r.fail(v.PartErrorf(hole.String(), "a hole of an output takes no label; write {%s}", hole.Name))
		}
		form.Sorts = append(form.Sorts, hole.Name)
		form.Literals = append(form.Literals, t.Literals[i+1])
	}
	return form
}
