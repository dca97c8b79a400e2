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

	// These are all zero between calls.
	bit    []uint32 // for each name
	live   []uint32 // for each state
	queued []bool
}

// Liveness prepares t, whose rules have these labels, in linear time.
func (t Table) Liveness(labels []nf.Label) *Liveness {
	l := &Liveness{
		rules:  t.Rules,
		name:   make([]int32, len(labels)),
		number: map[string]int32{},
		into:   t.rulesInto(),
		live:   make([]uint32, t.States),
		queued: make([]bool, t.States),
	}
	for i, label := range labels {
		if _, ok := l.number[label.Name]; !ok {
			l.number[label.Name] = int32(len(l.number))
		}
		l.name[i] = l.number[label.Name]
	}
	l.bit = make([]uint32, len(l.number))
	l.users = make([][]int, len(l.number))
	for _, r := range t.Rules {
		if !labels[r.Label].Bar {
			name := l.name[r.Label]
			l.users[name] = append(l.users[name], r.From)
		}
	}
	return l
}

// Among takes up to 32 different names at once. It returns the states in which
// any is live, and for each of those a mask with bit i set if names[i] is. It takes
// time for those states and the rules into them, and none for the rest of the table.
func (l *Liveness) Among(names ...string) (states []int, masks []uint32) {
	var todo []int
	add := func(q int, mask uint32) {
		if mask&^l.live[q] == 0 {
			return
		}
		if l.live[q] == 0 {
			states = append(states, q)
		}
		l.live[q] |= mask
		if !l.queued[q] {
			l.queued[q] = true
			todo = append(todo, q)
		}
	}
	for i, name := range names {
		if n, ok := l.number[name]; ok {
			l.bit[n] = 1 << i
			defer func() { l.bit[n] = 0 }()
			for _, q := range l.users[n] {
				add(q, l.bit[n])
			}
		}
	}
	// States tend to be numbered forwards, so one sweep from the last does most.
	slices.Sort(todo)
	for len(todo) > 0 {
		q := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		l.queued[q] = false
		for _, rule := range l.into.of(q) {
			r := &l.rules[rule]
			add(r.From, l.live[q]&^l.bit[l.name[r.Label]])
		}
	}
	masks = make([]uint32, len(states))
	for i, q := range states {
		masks[i] = l.live[q]
		l.live[q] = 0
	}
	return states, masks
}

// States returns the states in which a name is live.
func (l *Liveness) States(name string) []int {
	states, _ := l.Among(name)
	return states
}

// Live reports for each state whether a name is live in it.
func (l *Liveness) Live(name string) []bool {
	live := make([]bool, len(l.live))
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
		l := labels[r.Label]
		switch {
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
