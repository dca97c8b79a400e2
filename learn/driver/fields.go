package driver

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/barsat/barsat/learn/driver/internal/names"
	"github.com/barsat/barsat/learn/driver/internal/reply"
)

// readFields names a reply by its status and what is kept, and takes its values from their paths.
func (q *query) readFields(in *input, arguments []*names.Value, a answer) (out output, err error) {
	body := a.Reply
	if !body.IsJSON() {
		if a.Status == "" { // with no status to tell, errors in plain text must stay different
			return q.readText(in, arguments, a)
		}
		body.Body = ""
	}
	earlier := len(q.table.Values())
	for _, f := range in.fields {
		items, isList := f.Find(body)
		if f.binds && a.outcome == done && len(items) == 0 && !isList && a.Status != "" {
			q.warn(missingField.about(in.request), &Error{Sent: in.request.show(wires(arguments)), Cause: fmt.Sprintf(
				"replied %.200q, which has no field %s; mend fields, unless that is right", q.show(a), f.name)})
		}
		f.binds = f.binds && a.outcome == done
		values, stale := q.meet(f, items, isList, earlier)
		out.values = append(out.values, values...)
		if stale != "" {
			return out, q.notCleared(in, arguments, a, stale)
		}
	}
	parts := []string{a.Status}
	for _, f := range in.keep {
		if items, isList := f.Find(body); len(items) > 0 {
			kept := q.keep(items, isList)
			parts = append(parts, strings.TrimSuffix(f.name, ":")+"="+kept.name)
			out.values = append(out.values, kept.values...)
		}
	}
	out.name = cmp.Or(strings.TrimSpace(strings.Join(parts, " ")), "ok")
	if name, ok := q.nameOfStatus(a, out.name); ok {
		out.name = name
	}
	return out, nil
}

// nameOfStatus returns what [outputs] calls a reply that is read by its fields: an entry
// with no values that fits its name so far, or else all of it.
func (q *query) nameOfStatus(a answer, name string) (string, bool) {
	texts := []reply.Reply{{Status: name}}
	if name == a.Status {
		texts = append(texts, q.concealed(a))
	}
	for _, text := range texts {
		if action, ok := q.reader.Named(text); ok && len(action.Values) == 0 {
			return action.Name, true
		}
	}
	return "", false
}

// meet returns the values of a field, and any that should have gone with the last reset.
// The query had met so many values earlier than this reply. A list is put in the order
// in which it met them.
func (q *query) meet(f field, items []reply.Item, isList bool, earlier int) (values []*names.Value, stale string) {
	if isList && !f.binds {
		slices.SortFunc(items, func(a, b reply.Item) int { return strings.Compare(a.Text, b.Text) })
	}
	for _, item := range items {
		v := q.table.Find(f.sort, item.Text)
		switch {
		case f.binds && (v == nil || v.Rank < earlier || v.Origin != names.Bound):
			v = q.table.Meet(f.sort, item.Text, names.Bound)
		case v != nil:
		case isList && q.spec.reset.isolates:
			continue
		case !q.spec.sorts[f.sort].IsNumber() && q.spelled.Has(item.Text):
			return values, item.Text
		default:
			v = q.table.Meet(f.sort, item.Text, names.Shown)
		}
		if !looksLikeACount(v) {
			q.reader.Sent(f.sort, v.Wire)
		}
		values = append(values, v)
	}
	if isList {
		slices.SortStableFunc(values, func(a, b *names.Value) int { return a.Rank - b.Rank })
	}
	return values, ""
}

// keep returns the text of a field, with a placeholder for each value in it.
func (q *query) keep(items []reply.Item, isList bool) (kept output) {
	var texts []string
	for _, item := range items {
		texts = append(texts, q.concealer.conceal(q.secrets().conceal(item.Text), q.reader))
	}
	if isList {
		slices.Sort(texts)
	}
	name, values := q.reader.Abstract(strings.Join(texts, ","))
	return output{name, q.inText(values)}
}
