package automata

import (
	"context"

	"github.com/barsat/barsat/automata/internal/minimal"
	"github.com/barsat/barsat/internal/closure"
	"github.com/barsat/barsat/internal/quota"
	"github.com/barsat/barsat/nf"
)

// Minimize returns a small automaton with the same literal language and alphabet.
//
// For words and trees it is the minimal deterministic one (for trees, bottom-up),
// without a sink. Determinising can take exponentially many states; past
// maxStates, which is 5 million if 0, the error is an [*nf.LimitError].
//
// A Büchi automaton is trimmed and, up to 16,384 states, shrunk by simulation. It
// never grows, but it need not become minimal or deterministic.
func (a *Automaton) Minimize(ctx context.Context, maxStates int) (*Automaton, error) {
	meter := quota.New(ctx, maxStates)
	m, err := closure.Compile(a, a.table.Start, closure.NewVocabulary(), meter)
	if err != nil {
		return nil, err
	}
	var t Table
	if a.Kind() == nf.Lasso {
		t = tableOf(m.Reduce(meter))
	} else {
		d := minimal.Determinize(m, meter)
		progress := d.Progress()
		if d = d.Minimize(meter); !meter.OK() {
			return nil, quota.Explain(meter.Err(), progress)
		}
		t = deterministicTable(a.Kind(), d)
	}
	if err := meter.Err(); err != nil {
		return nil, err
	}
	return trimmed(t, Names{Labels: a.Labels(), Alphabet: a.Alphabet()})
}

func tableOf(m *closure.Machine) Table {
	t := Table{Kind: m.Kind, States: m.States(), Start: ints(m.Start), Accept: marked(m.Accept)}
	for i, r := range m.Rules {
		t.Rules = append(t.Rules, Rule{From: int(r.From), Label: int(r.Label), To: ints(m.To(int32(i)))})
	}
	return t
}

func deterministicTable(k nf.Kind, d *minimal.Automaton) Table {
	t := Table{Kind: k, States: len(d.Final), Start: marked(d.Final)}
	if k == nf.Word && t.States > 0 {
		t.Start, t.Accept = []int{0}, t.Start
	}
	for i := range d.Steps() {
		label, sources, target := d.Step(i)
		if k == nf.Word {
			t.Rules = append(t.Rules, Rule{From: int(sources[0]), Label: int(label), To: []int{int(target)}})
		} else {
			t.Rules = append(t.Rules, Rule{From: int(target), Label: int(label), To: ints(sources)})
		}
	}
	return t
}

func ints(states []int32) []int {
	out := make([]int, len(states))
	for i, q := range states {
		out[i] = int(q)
	}
	return out
}

func marked(marks []bool) (states []int) {
	for q, ok := range marks {
		if ok {
			states = append(states, q)
		}
	}
	return states
}
