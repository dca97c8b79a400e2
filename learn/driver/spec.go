package driver

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/reply"
)

// A kind is a way to talk to a system.
type kind uint8

const (
	shellKind kind = iota
	lineKind
	httpKind
)

// A spec is a driver as it reads for one job.
type spec struct {
	name      string
	kind      kind
	uses      map[string]bool // the job's holes that occur
	inputs    []input
	resets    []*request // if there are none, all is started anew
	rules     reply.Rules
	spellings spellings

	dir                 string
	server, ready, stop *text

	start           *text
	until, greeting *marker
	noGreeting      bool

	base         *url.URL
	noCookies    bool
	replyHeaders []string
}

// An input is an action, and what is sent for it.
type input struct {
	ra.Input
	request *request
}

// isShared reports whether all jobs are sure to act on one system, and so to spoil
// each other's queries. A line program may keep its state to itself.
func (s *spec) isShared() bool {
	return len(s.uses) == 0 && (s.server != nil || s.kind != lineKind && len(s.resets) > 0)
}

// topKeys are the keys at the top of a driver.
var topKeys = []string{
	"start", "http", "reset", "constants", "ignore", "until", "greeting", "server", "ready", "stop", "dir",
	"headers", "reply-headers", "cookies", "inputs", "outputs", "sorts",
}

// companions pairs keys with the key that they need.
var companions = [][2]string{
	{"until", "start"}, {"greeting", "start"}, {"ready", "server"}, {"stop", "server"},
	{"headers", "http"}, {"reply-headers", "http"}, {"cookies", "http"},
}

// A specReader fills a spec. After a mistake it goes on with empty values, and
// keeps only the first error.
type specReader struct {
	spec
	job     job
	root    *document.Value
	top     map[string]*document.Value
	headers []*document.Value // for every request
	sorts   []string          // those that an input takes or the system makes up
	err     error
}

func readSpec(root *document.Value, j job) (*spec, error) {
	r := &specReader{spec: spec{uses: map[string]bool{}, spellings: spellings{}}, job: j, root: root}
	r.top = r.fields(root, topKeys...)
	r.readKind()
	r.readCommands()
	r.readLineKeys()
	r.readHTTPKeys()
	r.readInputs()
	r.readConstants()
	r.readSorts()
	r.readOutputs()
	for _, item := range r.top["ignore"].Items() {
		r.rules.Ignore = append(r.rules.Ignore, r.ignored(item))
	}
	return &r.spec, r.err
}

func (r *specReader) fail(err error) { r.err = cmp.Or(r.err, err) }

func (r *specReader) string(v *document.Value) string {
	text, err := v.Text()
	r.fail(err)
	return text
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

func (r *specReader) readKind() {
	start, http := r.top["start"], r.top["http"]
	switch {
	case start != nil && http != nil:
		r.fail(start.KeyErrorf("start is for a program that answers lines, so it cannot go with http; to run the service, rename it to server"))
	case start != nil:
		r.kind = lineKind
		r.name = r.string(start)
	case http != nil:
		r.kind = httpKind
		r.name = r.string(http)
	default:
		r.name = "shell commands"
	}
	for _, pair := range companions {
		if key := r.top[pair[0]]; key != nil && r.top[pair[1]] == nil {
			r.fail(key.KeyErrorf("%s goes only with %s; add that key, or delete this one", pair[0], pair[1]))
		}
	}
}

func (r *specReader) readCommands() {
	r.start = r.command(r.top["start"])
	r.server = r.command(r.top["server"])
	r.ready = r.command(r.top["ready"])
	r.stop = r.command(r.top["stop"])
	r.dir = r.withJob(r.top["dir"], asItIs)
	if r.server != nil && r.ready == nil && r.kind != httpKind {
		r.fail(r.top["server"].KeyErrorf(`nothing says when the server is ready; add ready = "COMMAND", with one that succeeds once it answers`))
	}
}

func (r *specReader) readInputs() {
	for _, item := range r.top["reset"].Items() {
		var args arguments
		r.resets = append(r.resets, r.request(item, &args))
		if len(args.holes) > 0 {
			r.fail(item.PartErrorf(args.holes[0].String(), "a reset takes no value; if %v is meant as text, put a space inside its braces", args.holes[0]))
		}
	}
	entries := r.entries(r.top["inputs"])
	if len(entries) == 0 {
		r.fail(cmp.Or(r.top["inputs"], r.root).KeyErrorf(`the driver has no inputs; under [inputs], add lines such as get = "GET {key}"`))
	}
	named := map[string]bool{}
	for _, entry := range entries {
		if entry.IsList() && slices.Contains(topKeys, entry.Key) {
			r.misplaced(entry)
		}
		name := lex.Canonical(entry.Key)
		if named[name] {
			r.fail(entry.KeyErrorf("the input %s is given twice; delete one of the two, or rename it", name))
		}
		named[name] = true

		var args arguments
		in := input{request: r.request(entry, &args)}
		in.Name = name
		for _, hole := range args.holes {
			in.Sorts = append(in.Sorts, hole.Name)
			r.addSort(hole.Name)
		}
		r.inputs = append(r.inputs, in)
	}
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
		if entry.IsList() && slices.Contains(topKeys, entry.Key) {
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
	t := splitAll(strings.TrimSpace(r.string(v)))
	form := reply.Form{Name: lex.Canonical(v.Key), Literals: t.Literals[:1:1]}
	for i, hole := range t.Holes {
		if hole.Name == jobName {
			form.Literals[len(form.Literals)-1] += r.jobInReply(v, hole) + t.Literals[i+1]
			continue
		}
		if hole.Name != reply.AnyText && !slices.Contains(r.sorts, hole.Name) {
			r.fail(v.PartErrorf(hole.String(), "no input takes the sort %s, and it has no made pattern; %s",
				hole.Name, document.Suggest(hole.Name, append(slices.Clip(r.sorts), "{_} for any text"))))
		}
		if hole.Label != "" {
			r.fail(v.PartErrorf(hole.String(), "a hole of an output takes no label; write {%s}", hole.Name))
		}
		form.Sorts = append(form.Sorts, hole.Name)
		form.Literals = append(form.Literals, t.Literals[i+1])
	}
	return form
}
