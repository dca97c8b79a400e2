package table

import (
	"slices"

	"github.com/barsat/barsat/nf"
)

// A Liveness finds where names are live. A name is live in a state if some path
// from there reads its plain letter before its bar letter. The path need not
// lead to acceptance, so trim the table first if that matters.
//
// It is not safe for concurrent use.
type Liveness struct {
	rules  []Rule
	name   []int32 // for each label, the number of its name
	number map[string]int32
	users  [][]int // for each name, the states with a rule for its plain letter
	into   index
	seen   []bool // all false between calls
}

// Liveness prepares t, whose rules have these labels, in linear time.
func (t Table) Liveness(labels []nf.Label) *Liveness {
	l := &Liveness{
		rules:  t.Rules,
		name:   make([]int32, len(labels)),
		number: map[string]int32{},
		into:   t.rulesInto(),
		seen:   make([]bool, t.States),
	}
	for i, label := range labels {
		if _, ok := l.number[label.Name]; !ok {
			l.number[label.Name] = int32(len(l.number))
		}
		l.name[i] = l.number[label.Name]
	}
	l.users = make([][]int, len(l.number))
	for _, r := range t.Rules {
		if n := l.name[r.Label]; !labels[r.Label].Bar {
			l.users[n] = append(l.users[n], r.From)
		}
	}
	return l
}

// States returns the states in which a name is live. It takes time for those
// states and the rules into them, and none for the rest of the table.
func (l *Liveness) States(name string) []int {
	n, ok := l.number[name]
	if !ok {
		return nil
	}
	var live []int
	add := func(q int) {
		if !l.seen[q] {
			l.seen[q] = true
			live = append(live, q)
		}
	}
	for _, q := range l.users[n] {
		add(q)
	}
	for i := 0; i < len(live); i++ {
		for _, rule := range l.into.of(live[i]) {
			if r := &l.rules[rule]; l.name[r.Label] != n {
				add(r.From)
			}
		}
	}
	for _, q := range live {
		l.seen[q] = false
	}
	return live
}

// Live reports for each state whether a name is live in it.
func (l *Liveness) Live(name string) []bool {
	live := make([]bool, len(l.seen))
	for _, q := range l.States(name) {
		live[q] = true
	}
	return live
}

// WithFree returns a table for those inputs of t in which a name is free. It has
// two copies of t's states; a run is in the second until it meets the name.
func (t Table) WithFree(labels []nf.Label, name string) Table {
	second := t.States
	both := Table{Kind: t.Kind, States: 2 * t.States, Accept: t.Accept, Rules: slices.Clone(t.Rules)}
	for _, q := range t.Start {
		both.Start = append(both.Start, second+q)
	}
	for _, r := range t.Rules {
		switch l := labels[r.Label]; {
		case l.Name != name:
			for child := range r.To {
				to := slices.Clone(r.To)
				to[child] += second
				both.Rules = append(both.Rules, Rule{second + r.From, r.Label, to})
			}
		case !l.Bar:
			both.Rules = append(both.Rules, Rule{second + r.From, r.Label, r.To})
		}
	}
	return both
}
