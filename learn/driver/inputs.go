package driver

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/driver/internal/template"
)

// An input is an action, what is sent for it, and how its reply is read.
type input struct {
	ra.Input
	request *request

	byPath bool // the reply is read by these, and not as text
	fields []field
	keep   []field
}

// A field is a path in a reply.
type field struct {
	reply.Path
	name  string // as it is written
	sort  string // "" for one that is kept as text
	binds bool   // its value is new, whatever its text
}

func (in *input) binds() bool {
	return slices.ContainsFunc(in.fields, func(f field) bool { return f.binds })
}

// A request is what is sent for an input, a reset or a cleanup.
type request struct {
	text *text // the line, the packet, the command, or the path and the query

	client  int
	isReset bool

	method  string
	headers []header
	body    *text // nil if there is none
}

// show returns the first line of the request, for a person to read.
func (r *request) show(values []string) string {
	return strings.TrimSpace(r.method + " " + r.text.show(values))
}

// request reads a text, or a table that has one. It returns the table, which may
// have more keys than the medium's.
func (r *specReader) request(v *document.Value, args *arguments, more ...string) (*request, map[string]*document.Value) {
	if !v.IsTable() {
		return r.medium.readRequest(r, v, nil, args), nil
	}
	keys := r.medium.tableKeys()
	isKey := func(entry *document.Value) bool {
		return slices.Contains(slices.Concat(keys, more, []string{"request", "send"}), strings.ToLower(entry.Key))
	}
	if entries := r.entries(v); r.top["http"] == nil && len(entries) > 0 && !slices.ContainsFunc(entries, isKey) {
		r.fail(v.KeyErrorf(`%s is a table with no %s; add that, or write it as text, with its name in quotes if that has a dot`, v.Key, keys[0]))
	}
	table := r.fields(v, slices.Concat(keys, more)...)
	written := table[keys[0]]
	if written == nil {
		r.fail(v.KeyErrorf(`%s lacks its %s; add %[2]s = "…"`, v.Key, keys[0]))
		return &request{}, table
	}
	return r.medium.readRequest(r, written, table, args), table
}

func (r *specReader) readInputs() {
	entries := r.entries(r.top["inputs"])
	if len(entries) == 0 {
		r.fail(cmp.Or(r.top["inputs"], r.root).KeyErrorf(`the driver has no inputs; under [inputs], add lines such as get = "GET {key}"`))
	}
	named := map[string]bool{}
	for _, entry := range entries {
		if (entry.IsList() || entry.IsBool()) && slices.Contains(topKeys, entry.Key) {
			r.misplaced(entry)
		}
		name := lex.Canonical(entry.Key)
		if named[name] {
			r.fail(entry.KeyErrorf("the input %s is given twice; delete one of the two, or rename it", name))
		}
		named[name] = true
		r.inputs = append(r.inputs, r.input(name, entry))
	}
	r.addSortsOfFields(entries)
}

func (r *specReader) input(name string, v *document.Value) input {
	var args arguments
	req, table := r.request(v, &args, "fields", "keep")
	in := input{request: req, byPath: table["fields"] != nil || table["keep"] != nil}
	in.Name = name
	for _, hole := range args.holes {
		in.Sorts = append(in.Sorts, hole.Name)
		r.addSort(hole.Name)
	}
	if in.byPath && r.rules.Binary {
		r.fail(cmp.Or(table["fields"], table["keep"]).KeyErrorf("a packet has no fields; name it under [outputs], with holes for its values"))
	}
	in.fields = r.readFields(table["fields"], "")
	for _, item := range table["keep"].Items() {
		in.keep = append(in.keep, r.field(item, r.string(item)))
	}
	return in
}

// readFields reads a table of paths and sorts. TOML makes a table of a key with a dot
// and no quotes, so such a table goes on with the path.
func (r *specReader) readFields(v *document.Value, path string) (fields []field) {
	for _, entry := range r.entries(v) {
		if entry.IsTable() {
			fields = append(fields, r.readFields(entry, path+entry.Key+".")...)
			continue
		}
		f := r.field(entry, path+entry.Key)
		f.sort, f.binds = strings.CutPrefix(lex.Canonical(strings.TrimSpace(r.string(entry))), "|")
		if !isSortName(f.sort) {
			r.fail(entry.Errorf(`%q cannot name a sort; write "project" for the hole {project}, or "|project" if the value is new`, f.sort))
		}
		fields = append(fields, f)
	}
	return fields
}

// field reads a path into JSON, or else a header: "ETag:", or "Location: /{}".
func (r *specReader) field(v *document.Value, written string) field {
	f := field{name: written}
	name, pattern, hasColon := strings.Cut(written+" ", ": ")
	if !hasColon || !isToken(name) {
		f.JSON = strings.TrimPrefix(written, "$.") // as JSONPath starts
		if f.JSON == "" || strings.ContainsAny(f.JSON, "[]") && !strings.ContainsAny(f.JSON, `\(`) {
			r.fail(v.KeyErrorf(`%q is no path into JSON; join keys with dots, and write # for each item of a list, as in "items.#.id"`, written))
		}
		return f
	}
	if r.top["http"] == nil {
		r.fail(v.KeyErrorf(`%q is a header, which only HTTP has; for a key of JSON, put \ before the colon`, written))
	}
	pattern = cmp.Or(strings.TrimSpace(pattern), reply.Placeholder)
	if strings.Count(pattern, reply.Placeholder) != 1 {
		r.fail(v.KeyErrorf(`%q must have {} once, for the value, as in "Location: /{}"`, written))
	}
	f.Header = http.CanonicalHeaderKey(name)
	f.Before, f.After, _ = strings.Cut(pattern, reply.Placeholder)
	return f
}

// addSortsOfFields adds the sorts that replies have. One that no input takes may be a slip.
func (r *specReader) addSortsOfFields(entries []*document.Value) {
	ofReplies := map[string]bool{}
	for _, in := range r.inputs {
		for _, f := range in.fields {
			ofReplies[f.sort] = true
		}
	}
	neverShown := slices.DeleteFunc(slices.Clone(r.sortOrder), func(sort string) bool { return ofReplies[sort] })
	for i, in := range r.inputs {
		for _, f := range in.fields {
			if _, taken := r.sorts[f.sort]; !taken && isSlip(f.sort, neverShown) {
				r.fail(entries[i].KeyErrorf("no input takes the sort %s of the field %s; %s", f.sort, f.name, document.Suggest(f.sort, neverShown)))
			}
			sort := r.addSort(f.sort)
			sort.IsField = true
			r.sorts[f.sort] = sort
		}
	}
}

func isSortName(name string) bool {
	return template.IsName(name) && name != jobName && name != reply.AnyText
}
