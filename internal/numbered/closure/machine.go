package closure

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/nf"
)

// A Machine is an automaton without its useless rules, indexed by shape. Its
// states keep their numbers. It is immutable.
type Machine struct {
	Kind   nf.Kind
	Start  []int32
	Accept []bool // for each state
	Labels []nf.Label
	Rules  []Rule // sorted by From, Shape and Name

	letters         []Letter // for each label
	names           []string // those that the vocabulary tracks
	first           []int32  // the rules from q are first[q] up to first[q+1]
	to              []int32  // the rules' targets, end to end
	firstInto, into []int32  // the rules by target, indexed in the same way
	live            []Names  // for each state; nil if all are empty
	reads           bool     // whether any rule reads a register
	forms           []form   // for each state; nil unless WithNormalForms has made it
}

// A Rule is a transition, top-down in a tree.
type Rule struct {
	Letter
	From, Label int32
	at, arity   int32 // of its targets
}

// A Source is an *automata.Automaton.
type Source interface {
	Kind() nf.Kind
	Labels() []nf.Label
	States() int
	Accepting(q int) bool
	Rules(q int) []table.Rule
}

// Compile is [New] for an automaton that has these start states.
func Compile(a Source, start []int, v *Vocabulary, meter *quota.Meter) (*Machine, error) {
	t := table.Table{Kind: a.Kind(), States: a.States(), Start: start}
	for q := range t.States {
		if a.Accepting(q) {
			t.Accept = append(t.Accept, q)
		}
		t.Rules = append(t.Rules, a.Rules(q)...)
	}
	return New(t, a.Labels(), v, meter)
}

// New returns the machine of a table whose rules are sorted by From.
func New(t table.Table, labels []nf.Label, v *Vocabulary, meter *quota.Meter) (*Machine, error) {
	letters := make([]Letter, len(labels))
	for i, l := range labels {
		letters[i] = v.letter(l)
	}
	if useful := t.Useful(); slices.Contains(useful, false) {
		useless := func(q int) bool { return !useful[q] }
		t.Start = slices.DeleteFunc(slices.Clone(t.Start), useless)
		t.Accept = slices.DeleteFunc(slices.Clone(t.Accept), useless)
		t.Rules = slices.DeleteFunc(slices.Clone(t.Rules), func(r table.Rule) bool { return useless(r.From) || !table.All(r.To, useful) })
	}
	like := &Machine{Labels: labels, letters: letters, names: v.names}
	return like.withTable(t, meter), meter.Err()
}

// withTable returns a machine with the labels of m, and the states and rules of t.
func (m *Machine) withTable(t table.Table, meter *quota.Meter) *Machine {
	n := &Machine{
		Kind: t.Kind, Accept: make([]bool, t.States), Rules: make([]Rule, 0, len(t.Rules)),
		Labels: m.Labels, letters: m.letters, names: m.names, to: make([]int32, 0, len(t.Rules)),
	}
	for _, q := range t.Start {
		n.Start = append(n.Start, int32(q))
	}
	for _, q := range t.Accept {
		n.Accept[q] = true
	}
	var rules []table.Rule
	for i, r := range t.Rules {
		rules = append(rules, r)
		if i+1 == len(t.Rules) || t.Rules[i+1].From != r.From {
			n.addRules(rules)
			rules = rules[:0]
		}
	}
	n.index()
	n.live = n.liveRegisters(t, meter)
	return n
}

// addRules sorts and adds the rules from one state.
func (m *Machine) addRules(rules []table.Rule) {
	slices.SortStableFunc(rules, func(r, s table.Rule) int { return m.letters[r.Label].compare(m.letters[s.Label]) })
	for _, r := range rules {
		m.Rules = append(m.Rules, Rule{m.letters[r.Label], int32(r.From), int32(r.Label), int32(len(m.to)), int32(len(r.To))})
		for _, q := range r.To {
			m.to = append(m.to, int32(q))
		}
	}
}

// Table returns m as a table over m.Labels.
func (m *Machine) Table() table.Table {
	t := table.Table{Kind: m.Kind, States: m.States(), Start: table.Ints(m.Start), Accept: table.Marked(m.Accept)}
	to := table.Ints(m.to)
	t.Rules = make([]table.Rule, len(m.Rules))
	for i, r := range m.Rules {
		t.Rules[i] = table.Rule{From: int(r.From), Label: int(r.Label), To: to[r.at : r.at+r.arity]}
	}
	return t
}

func (l Letter) compare(k Letter) int {
	if l.Shape != k.Shape {
		return int(l.Shape - k.Shape)
	}
	return int(l.Name - k.Name)
}

func (l Letter) binds() bool { return l.Name != None && l.Bar }
func (l Letter) uses() bool  { return l.Name != None && !l.Bar }

func (m *Machine) index() {
	m.first = make([]int32, m.States()+1)
	m.firstInto = make([]int32, m.States()+1)
	m.into = make([]int32, len(m.to))
	for _, r := range m.Rules {
		m.first[r.From+1]++
		m.reads = m.reads || r.uses()
	}
	for _, q := range m.to {
		m.firstInto[q]++
	}
	for q := range m.States() {
		m.first[q+1] += m.first[q]
		m.firstInto[q+1] += m.firstInto[q]
	}
	for rule := int32(len(m.Rules)) - 1; rule >= 0; rule-- {
		for _, q := range m.To(rule) {
			m.firstInto[q]--
			m.into[m.firstInto[q]] = rule
		}
	}
}

// HasRegisters reports whether any rule reads a register. If none does, a
// configuration is only a state.
func (m *Machine) HasRegisters() bool { return m.reads }

// States returns the number of states, with the useless ones.
func (m *Machine) States() int { return len(m.Accept) }

// From returns the numbers of the rules from state q: lo up to hi.
func (m *Machine) From(q int32) (lo, hi int32) { return m.first[q], m.first[q+1] }

// search returns the first rule from state q whose letter is not below l, or the end of its rules.
func (m *Machine) search(q int32, l Letter) int32 {
	lo, hi := m.From(q)
	for lo < hi {
		mid := lo + (hi-lo)/2
		if m.Rules[mid].compare(l) < 0 {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}

// To returns the targets of a rule.
func (m *Machine) To(rule int32) []int32 {
	r := &m.Rules[rule]
	return m.to[r.at : r.at+r.arity]
}

// Next returns the target of a rule for words or lassos.
func (m *Machine) Next(rule int32) int32 { return m.to[rule] }

// Into returns the rules that lead to state q, in order, once for each time that they do.
func (m *Machine) Into(q int32) []int32 { return m.into[m.firstInto[q]:m.firstInto[q+1]] }

// keeping returns m with only the marked rules.
func (m *Machine) keeping(keep []bool) *Machine {
	if !slices.Contains(keep, false) {
		return m
	}
	// With fewer rules, no more registers are live.
	small := &Machine{Kind: m.Kind, Start: m.Start, Accept: m.Accept, Labels: m.Labels, letters: m.letters, names: m.names, live: m.live}
	for rule, r := range m.Rules {
		if keep[rule] {
			r.at = int32(len(small.to))
			small.Rules = append(small.Rules, r)
			small.to = append(small.to, m.To(int32(rule))...)
		}
	}
	small.index()
	return small
}
