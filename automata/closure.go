package automata

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/nf"
)

// These are about what a rule and each of its targets take, while an automaton is
// built, sorted and trimmed.
const (
	ruleBytes   = 96
	targetBytes = 16
)

// Finding the symmetries that keep a closure small may take so many steps: enough for some
// fifty rounds of refinement. A long chain of states would need a round for each.
const normalFormsEffort, normalFormsPerRule = 1 << 22, 1 << 12

// Closure returns a trimmed automaton whose literal language is the bar language
// of a, within a's alphabet and the given one together.
//
// With n states and k names it can have some n·k! states. Past maxStates, which
// is 5 million if 0, the error is an [*nf.LimitError]. Package solver answers
// questions about the bar language without building the closure.
func (a *Automaton) Closure(ctx context.Context, alphabet nf.Alphabet, maxStates int) (*Automaton, error) {
	if err := a.checkNil(ctx); err != nil {
		return nil, err
	}
	c, err := newClosureBuilder(a, a.Alphabet().With(alphabet.Letters()...), quota.New(ctx, maxStates))
	if err != nil {
		return nil, quota.Explain(err, "the closure had not been begun")
	}
	t := Table{Kind: a.Kind()}
	for _, q := range c.machine.Start {
		t.Start = append(t.Start, c.state(c.machine.Initial(q)))
	}
	for q := 0; q < c.configs.Len() && c.meter.OK(); q++ {
		if c.machine.Accept[c.config(q).State()] {
			t.Accept = append(t.Accept, q)
		}
		t.Rules = c.expand(t.Rules, q)
	}
	t.Start = slices.Compact(slices.Sorted(slices.Values(t.Start)))
	t.States = c.configs.Len()
	if err := c.meter.Err(); err != nil {
		return nil, quota.Explain(err, fmt.Sprintf("the closure had %d states and %d transitions so far", c.configs.Len(), len(t.Rules)))
	}
	return trimmed(t, c.names)
}

// trimmed returns the useful part of a table that may have no states at all.
func trimmed(t Table, n Names) (*Automaton, error) {
	if t.States == 0 && t.Kind != nf.Tree {
		t.States = 1
		t.Start = []int{0}
	}
	a, err := New(t, n)
	if err != nil {
		return nil, err
	}
	a = a.Trim()
	a.names.States = nil // number them without gaps
	return a, nil
}

// A closureBuilder lists the configurations of a machine, and the rules between them.
type closureBuilder struct {
	machine    *closure.Machine
	vocabulary *closure.Vocabulary
	meter      *quota.Meter
	needed     []closure.Names // for each state
	bindable   []int32         // the names with a bar letter
	usable     closure.Bits    // the names with a plain letter
	configs    *tuple.Table
	names      Names
	label      map[uint64]int // by shape and name
	targets    []closure.Config
}

func newClosureBuilder(a *Automaton, alphabet nf.Alphabet, meter *quota.Meter) (*closureBuilder, error) {
	v := closure.NewVocabulary()
	for _, l := range alphabet.Letters() {
		if l.Bar {
			v.Track(l.Name)
		}
	}
	m, err := closure.New(table.Table(a.table), a.Labels(), v, meter)
	if err != nil {
		return nil, err
	}
	meter.Allow(normalFormsEffort + normalFormsPerRule*int64(len(m.Rules)))
	m = m.WithNormalForms(meter)
	meter.Allow(math.MaxInt64)
	c := &closureBuilder{
		machine: m, vocabulary: v, meter: meter, needed: m.Needed(meter), usable: closure.NewBits(len(v.Names())),
		configs: tuple.NewTable(meter), names: Names{Alphabet: alphabet}, label: map[uint64]int{},
	}
	for i, name := range v.Names() {
		c.bindable = append(c.bindable, int32(i))
		if alphabet.Has(nf.Letter{Name: name}) {
			c.usable.Add(int32(i))
		}
	}
	return c, meter.Err()
}

func (c *closureBuilder) state(config closure.Config) int {
	q, _ := c.configs.Add(c.machine.Normalize(config))
	c.meter.States(c.configs.Len())
	return int(q)
}

func (c *closureBuilder) config(q int) closure.Config { return c.configs.At(int32(q)) }

// expand appends the rules from a state of the closure.
func (c *closureBuilder) expand(rules []Rule, from int) []Rule {
	config := c.config(from)
	for rule, end := c.machine.From(config.State()); rule < end; rule++ {
		r := c.machine.Rules[rule]
		values := c.bindable
		if !r.Bar {
			values = []int32{config.Value(r.Name)} // None for a name that is not tracked
			if r.Name != closure.None && values[0] == closure.None {
				continue
			}
		}
		for _, value := range values {
			if to, ok := c.follow(config, rule, value); ok {
				rules = append(rules, Rule{From: from, Label: c.labelOf(r, value), To: to})
				c.meter.Alloc(ruleBytes + targetBytes*len(to))
			}
		}
	}
	return rules
}

// follow returns the states after a rule reads a value, unless one is plainly useless.
func (c *closureBuilder) follow(config closure.Config, rule, value int32) ([]int, bool) {
	targets := c.machine.To(rule)
	c.targets = slices.Grow(c.targets[:0], len(targets))[:len(targets)]
	for i, q := range targets {
		c.targets[i] = c.machine.After(c.targets[i], config, rule, value, q).Keep(c.usable)
		if !c.meter.Work(len(config)) || !c.targets[i].Fills(c.needed[q]) {
			return nil, false
		}
	}
	to := make([]int, len(targets))
	for i, target := range c.targets {
		to[i] = c.state(target)
	}
	return to, true
}

func (c *closureBuilder) labelOf(r closure.Rule, value int32) int {
	i, ok := c.label[tuple.Pair(r.Shape, value)]
	if !ok {
		l := c.machine.Labels[r.Label]
		if value != closure.None {
			l.Name = c.vocabulary.Names()[value]
		}
		i = len(c.names.Labels)
		c.label[tuple.Pair(r.Shape, value)] = i
		c.names.Labels = append(c.names.Labels, l)
	}
	return i
}
