package closure

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/quota"
	"github.com/barsat/barsat/internal/simulation"
	"github.com/barsat/barsat/internal/table"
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

	first           []int32 // the rules from q are first[q] up to first[q+1]
	to              []int32 // the rules' targets, end to end
	firstInto, into []int32 // the rules by target, indexed in the same way
	names           int     // how many names the vocabulary tracks
	live            bitRows // for each state, the registers that may be read before they are set
	reads           bool    // whether any rule reads a register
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
	Useful() []bool
	Accepting(q int) bool
	Rules(q int) []table.Rule
}

// Compile returns the machine of an automaton that has these start states.
func Compile(a Source, start []int, v *Vocabulary, meter *quota.Meter) (*Machine, error) {
	useful := a.Useful()
	m := &Machine{Kind: a.Kind(), Accept: make([]bool, len(useful)), Labels: a.Labels(), names: len(v.names)}
	letters := make([]Letter, len(m.Labels))
	for i, l := range m.Labels {
		letters[i] = v.letter(l)
	}
	for _, q := range start {
		if useful[q] {
			m.Start = append(m.Start, int32(q))
		}
	}
	var kept []table.Rule
	for q, ok := range useful {
		if !ok {
			continue
		}
		m.Accept[q], kept = a.Accepting(q), kept[:0]
		for _, r := range a.Rules(q) {
			if table.All(r.To, useful) {
				kept = append(kept, r)
			}
		}
		slices.SortStableFunc(kept, func(r, s table.Rule) int { return letters[r.Label].compare(letters[s.Label]) })
		for _, r := range kept {
			m.Rules = append(m.Rules, Rule{letters[r.Label], int32(q), int32(r.Label), int32(len(m.to)), int32(len(r.To))})
			for _, to := range r.To {
				m.to = append(m.to, int32(to))
			}
		}
	}
	m.index()
	m.live = m.liveRegisters(meter)
	return m, meter.Err()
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
	m.first, m.firstInto, m.into = make([]int32, m.States()+1), make([]int32, m.States()+2), make([]int32, len(m.to))
	for _, q := range m.to {
		m.firstInto[q+2]++
	}
	for _, r := range m.Rules {
		m.first[r.From+1]++
		m.reads = m.reads || r.uses()
	}
	for q := range m.States() {
		m.first[q+1] += m.first[q]
		m.firstInto[q+2] += m.firstInto[q+1]
	}
	for rule := range int32(len(m.Rules)) {
		for _, q := range m.To(rule) {
			m.into[m.firstInto[q+1]] = rule
			m.firstInto[q+1]++
		}
	}
}

// States returns the number of states, with the useless ones.
func (m *Machine) States() int { return len(m.Accept) }

// From returns the numbers of the rules from state q: lo up to hi.
func (m *Machine) From(q int32) (lo, hi int32) { return m.first[q], m.first[q+1] }

// search returns the first rule from state q whose letter is not below l, or the end of its rules.
func (m *Machine) search(q int32, l Letter) int32 {
	lo, hi := m.From(q)
	for lo < hi {
		if mid := lo + (hi-lo)/2; m.Rules[mid].compare(l) < 0 {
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

// Live returns the registers that state q may read before it sets them.
func (m *Machine) Live(q int32) Bits { return m.live.row(q) }

// Into returns the rules that lead to state q, in order, once for each time that they do.
func (m *Machine) Into(q int32) []int32 { return m.into[m.firstInto[q]:m.firstInto[q+1]] }

// Reduce returns a machine for words or lassos with the same literal language,
// shrunk by simulation. The result means nothing if the meter fails.
func (m *Machine) Reduce(meter *quota.Meter) *Machine {
	g := simulation.Graph{Start: m.Start, Accept: m.Accept}
	letters := make([]Letter, len(m.Labels))
	for i, r := range m.Rules {
		letters[r.Label] = r.Letter
		g.Edges = append(g.Edges, simulation.Edge{From: r.From, Label: r.Label, To: m.to[i]})
	}
	g = simulation.Reduce(g, meter)
	slices.SortStableFunc(g.Edges, func(e, f simulation.Edge) int {
		return cmp.Or(int(e.From-f.From), letters[e.Label].compare(letters[f.Label]))
	})
	small := &Machine{Kind: m.Kind, Start: g.Start, Accept: g.Accept, Labels: m.Labels, names: m.names}
	for i, e := range g.Edges {
		small.Rules, small.to = append(small.Rules, Rule{letters[e.Label], e.From, e.Label, int32(i), 1}), append(small.to, e.To)
	}
	small.index()
	small.live = small.liveRegisters(meter)
	return small
}

// keeping returns m with only the marked rules.
func (m *Machine) keeping(keep []bool) *Machine {
	if !slices.Contains(keep, false) {
		return m
	}
	// With fewer rules, no more registers are live.
	small := &Machine{Kind: m.Kind, Start: m.Start, Accept: m.Accept, Labels: m.Labels, names: m.names, live: m.live}
	for rule, r := range m.Rules {
		if keep[rule] {
			r.at = int32(len(small.to))
			small.Rules, small.to = append(small.Rules, r), append(small.to, m.To(int32(rule))...)
		}
	}
	small.index()
	return small
}
