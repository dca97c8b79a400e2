package openapi

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2"
	"github.com/tidwall/gjson"

	"github.com/barsat/barsat/learn/driver/openapi/internal/description"
)

// A page is a TOML file that is written line by line, as no encoder places comments.
type page struct{ strings.Builder }

func (p *plan) text(d *description.Description, server, base string) string {
	var w page
	w.comment("A driver for %s, from its OpenAPI description.", strings.TrimSpace(cmp.Or(d.Title, "a service")+" "+d.Version))
	w.comment("It creates and deletes resources: point it at a service that is there to be tested.")
	if server != "" {
		w.set("server", quote(server))
	}
	w.set("http", quote(base))
	w.blank()
	w.comment("Each query uses values of its own, so the service needs no reset. A list must fit on one page.")
	w.set("isolate", "true")
	shared := p.sharedHeaders()
	if secrets := p.secrets(); secrets != nil {
		w.blank()
		w.comment("Credentials come from the environment: %s.", strings.Join(secrets, ", "))
	}
	if shared != nil {
		w.set("headers", headerTable(shared))
	}
	for _, in := range p.inputs {
		w.input(in, shared)
	}
	for _, s := range p.sorts {
		w.sort(s, p.cleanup(s))
	}
	if p.leftOut != nil {
		w.blank()
		w.comment("Left out:")
	}
	for _, o := range p.leftOut {
		w.comment("  %s %s: %v", o.Method, o.Path, o.Reason)
	}
	return w.String()
}

// sharedHeaders returns the credentials that go in a header. They go with every request, since a cleanup needs them too.
func (p *plan) sharedHeaders() (shared []header) {
	for _, in := range p.inputs {
		for _, c := range in.Credentials {
			isNew := !slices.ContainsFunc(shared, func(h header) bool { return strings.EqualFold(h.name, c.Name) })
			if c.In == description.InHeader && isNew {
				shared = append(shared, header{c.Name, c.Prefix + secretHole(c)})
			}
		}
	}
	return shared
}

func (w *page) input(in *input, shared []header) {
	w.blank()
	if in.Summary != "" {
		w.comment("%s", in.Summary)
	}
	fmt.Fprintf(w, "[inputs.%s]\n", key(in.name))
	w.set("request", quote(in.Method+" "+in.target))
	if own := slices.DeleteFunc(slices.Clone(in.headers), func(h header) bool { return slices.Contains(shared, h) }); len(own) > 0 {
		w.set("headers", headerTable(own))
	}
	if in.body != "" {
		w.set("body", quote(in.body))
	}
	var fields []string
	for _, f := range in.fields {
		sort := f.sort.name
		if f.binds {
			sort = "|" + sort
		}
		fields = append(fields, key(f.path)+" = "+quote(sort))
	}
	w.set("fields", inlineTable(fields))
	if states := stateFields(in.Reply); states != nil {
		w.comment("To tell replies apart by more than their status: keep = [%s]", strings.Join(states, ", "))
	}
}

// stateFields returns the properties of a reply that have few values, each quoted.
func stateFields(reply description.Reply) (names []string) {
	if !reply.Body.IsJSON() {
		return nil
	}
	for _, p := range reply.Body.Schema().Properties {
		if s := p.Schema(); s.Fixed || s.Type == description.Boolean {
			names = append(names, quote(gjson.Escape(p.Name)))
		}
	}
	return names
}

func (w *page) sort(s *sort, cleanup *input) {
	w.blank()
	switch {
	case s.schema == nil:
		w.comment("Stands for all the free text in a body.")
	case s.makers != nil:
		var names []string
		for _, in := range s.makers {
			names = append(names, in.name)
		}
		w.comment("Made by %s.", strings.Join(names, ", "))
	case s.chosen:
		w.comment("Chosen by the client.")
	default:
		w.comment("No input makes one, so the service knows none that is sent. Add one that does, or put a real value in the requests.")
	}
	fmt.Fprintf(w, "[sorts.%s]\n", key(s.name))
	w.set("spell", quote(spelling(s)))
	w.set("max", fmt.Sprint(s.max))
	if cleanup != nil {
		w.set("cleanup", quote(cleanup.Method+" "+cleanup.target))
	}
}

// spelling returns how barsat writes a value of its own, so that it passes the service's checks.
func spelling(s *sort) string {
	switch {
	case s.schema == nil:
		return "text{}"
	case s.schema.Type == description.Integer || s.schema.Type == description.Number:
		return "{}"
	case s.schema.Format == "uuid":
		return "00000000-0000-4000-8000-{:012}"
	case s.schema.Format == "email":
		return "user{}@example.com"
	}
	return strings.ReplaceAll(s.name, "_", "") + "{}"
}

func (w *page) blank() { w.WriteByte('\n') }

func (w *page) set(key, value string) { fmt.Fprintf(w, "%s = %s\n", key, value) }

// comment keeps a description's text on one line, whatever it holds.
func (w *page) comment(format string, args ...any) {
	w.WriteString("# " + strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, fmt.Sprintf(format, args...)) + "\n")
}

func headerTable(headers []header) string {
	var entries []string
	for _, h := range headers {
		entries = append(entries, key(h.name)+" = "+quote(h.value))
	}
	return inlineTable(entries)
}

func inlineTable(entries []string) string {
	if entries == nil {
		return "{}"
	}
	return "{ " + strings.Join(entries, ", ") + " }"
}

// quote returns a TOML string.
func quote(text string) string {
	line, _ := toml.Marshal(map[string]string{"k": text}) // any string can be encoded
	return strings.TrimSuffix(strings.TrimPrefix(string(line), "k = "), "\n")
}

// key returns a TOML key, which is bare where it can be.
func key(name string) string {
	line, _ := toml.Marshal(map[string]int{name: 0})
	return strings.TrimSuffix(string(line), " = 0\n")
}
