package driver

import (
	"fmt"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver/internal/names"
	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/driver/internal/stream"
)

// eventNames are the outputs for no reply.
var eventNames = map[stream.Event]string{stream.Silence: "silence", stream.Closed: "closed"}

// A query knows the values since the last reset, and reads replies by them.
type query struct {
	setting
	table     *names.Table
	reader    *reply.Reader
	concealer concealer
	// spelled has the values of our own spelling that were ever sent, as an output's name would show them.
	spelled reply.Set
}

// An output is an action whose values are the table's.
type output struct {
	name   string
	values []*names.Value
}

func (o output) action() ra.Action {
	action := ra.Action{Name: o.name}
	for _, v := range o.values {
		action.Values = append(action.Values, v.Name)
	}
	return action
}

func newQuery(set setting, owners *names.Owners) *query {
	spec := set.spec
	o := names.Options{Sorts: spec.sorts, Constants: spec.rules.Constants, Owners: owners, Conceal: spec.secrets.conceal}
	if spec.reset.isolates {
		o.Supply = &set.shared.supply
	}
	q := &query{setting: set, table: names.NewTable(o), reader: reply.NewReader(spec.rules), concealer: newConcealer(set.job)}
	q.reset()
	return q
}

func (q *query) reset() {
	q.table.Reset()
	q.reader.Reset()
	for name, sort := range q.spec.sorts {
		if sort.Encode != nil {
			for _, constant := range q.spec.rules.Constants {
				q.reader.Sent(name, sort.Encode(constant))
			}
		}
	}
}

// send returns the values that the names in an input stand for.
func (q *query) send(in *input, arguments []string) ([]*names.Value, error) {
	values := make([]*names.Value, len(arguments))
	for i, name := range arguments {
		v, err := q.table.Send(in.Sorts[i], name)
		if err != nil {
			return nil, err
		}
		values[i] = v
		if !looksLikeACount(v) {
			q.reader.Sent(in.Sorts[i], v.Wire)
		}
		if !q.spec.reset.isolates && q.table.IsCounted(v) {
			q.spelled.Add(q.inName(v.Wire))
		}
	}
	return values, nil
}

// looksLikeACount reports whether a value is a small number from a field. In a reply that
// is read as text, it is looked for only if the input has it.
func looksLikeACount(v *names.Value) bool {
	const mostDigits = 4 // barsat's own numbers have more
	isOfField := v.Origin == names.Bound || v.Origin == names.Shown
	return isOfField && len(v.Wire) <= mostDigits && strings.Trim(v.Wire, "0123456789") == ""
}

// inName returns a text as the name of an output has it.
func (q *query) inName(text string) string {
	if q.spec.rules.Binary {
		return stream.Hex{}.Show(text)
	}
	return text
}

// concealed returns a reply as all jobs and runs have it alike.
func (q *query) concealed(a answer) reply.Reply {
	a.Text = q.secrets().conceal(a.Text)
	if !q.spec.rules.Binary {
		a.Text = q.concealer.conceal(strings.TrimSpace(a.Text), q.reader)
	}
	return a.Reply
}

// show returns an answer for a message.
func (q *query) show(a answer) string {
	if a.event != 0 {
		return eventNames[a.event]
	}
	return q.inName(q.concealed(a).String())
}

// isNamed reports whether [outputs] names an answer.
func (q *query) isNamed(in *input, a answer) bool {
	if _, ok := q.nameOfStatus(a, a.Status); ok && in.byPath {
		return true
	}
	_, ok := q.reader.Named(q.concealed(a))
	return ok
}

// read returns the output of a step. With several clients, it joins those that are not silent.
// Beside an error, it returns the values so far.
func (q *query) read(in *input, arguments []*names.Value, answers []answer) (output, error) {
	var joined output
	var parts []string
	for i, a := range answers {
		if a.event == stream.Silence {
			continue
		}
		var part output
		var err error
		switch {
		case a.event != 0:
			part.name = eventNames[a.event]
		case in.byPath && i == in.request.client:
			part, err = q.readFields(in, arguments, a)
		default:
			part, err = q.readText(in, arguments, a)
		}
		joined.values = append(joined.values, part.values...)
		if err != nil {
			return joined, err
		}
		parts = append(parts, ofClient(a.client, part.name))
	}
	joined.name = strings.Join(parts, ", ")
	if len(parts) == 0 {
		joined.name = eventNames[stream.Silence]
	}
	return joined, nil
}

func (q *query) readText(in *input, arguments []*names.Value, a answer) (output, error) {
	for _, v := range arguments {
		if looksLikeACount(v) {
			q.reader.Sent(v.Sort, v.Wire)
			defer q.reader.Forget(v.Sort, v.Wire)
		}
	}
	text := q.concealed(a)
	action := q.reader.Read(text)
	out := output{action.Name, q.inText(action.Values)}
	if q.couldBeAnEvent(action) {
		if _, named := q.reader.Named(text); !named {
			out.name = "'" + out.name + "'"
		}
	}
	// Those sent since the reset are no longer in the name.
	if stale := q.spelled.Find(out.name); len(stale) > 0 {
		return out, q.notCleared(in, arguments, a, out.name[stale[0].Start:stale[0].End])
	}
	return out, nil
}

// couldBeAnEvent reports whether a reply is spelled as the driver's own word for no reply.
func (q *query) couldBeAnEvent(reply ra.Action) bool {
	m, isStream := q.spec.medium.(*streamMedium)
	return isStream && len(reply.Values) == 0 &&
		(reply.Name == eventNames[stream.Silence] && m.framing.MayBeSilent() || reply.Name == eventNames[stream.Closed] && m.start == nil)
}

func (q *query) notCleared(in *input, arguments []*names.Value, a answer, value string) error {
	return &Error{Sent: in.request.show(wires(arguments)), Cause: fmt.Sprintf(
		"replied %.200q, but was sent %s only before its last reset; make the reset clear all that it stores, or set isolate = true", q.show(a), value)}
}

// inText returns the values that the reader has found in a text.
func (q *query) inText(wires []string) (values []*names.Value) {
	for _, wire := range wires {
		v := q.table.FindInText(wire)
		if v == nil {
			v = q.table.Meet(q.spec.rules.Made.SortOf(wire), wire, names.Made)
		}
		values = append(values, v)
	}
	return values
}
