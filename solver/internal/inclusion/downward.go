package inclusion

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/tuple"
)

// A downwardSearch decides trees from the root down, as the VATA library can for
// ordinary tree automata. From above, it is known which register holds which
// name, so none has to be guessed.
//
// It works on claims: that a set of configurations accepts each tree that a
// left-hand state does. A claim is assumed until a tree refutes it, and then what
// relied on it is checked again. Those that are left in the end hold each other up.
//
// Each left-hand rule is first answered by just one right-hand rule, which is
// downward simulation up to renaming. Larger sets come in only where that fails.
type downwardSearch struct {
	forest
	right  *closure.Closure
	meter  *quota.Meter
	sets   *sets
	claims []claim
	number map[uint64]int32 // by state and set
	roots  []int32
	checks []check
	fresh  int     // the first check that has never been made
	again  []int32 // the checks to make again; they go first
	buf    []int32
}

type claim struct {
	state, set int32
	refutation int32   // a tree, or none
	reliedOnBy []int32 // checks
}

// A check asks whether a claim holds for the trees that start with one rule.
type check struct {
	claim, rule int32
	waiting     bool
}

// These are about the bytes that each takes.
const (
	claimBytes  = 48 + quota.MapEntry
	checkBytes  = 16
	answerBytes = 48
)

func newDownwardSearch(left, right *closure.Machine, meter *quota.Meter) *downwardSearch {
	s := &downwardSearch{
		forest: forest{left: left}, right: closure.NewClosure(right, meter), meter: meter,
		sets: newSets(meter, func(int32) bool { return false }), number: map[uint64]int32{},
	}
	for _, q := range left.Start {
		s.roots = append(s.roots, s.claim(q, s.right.Start(left.Live(q))))
	}
	return s
}

func (s *downwardSearch) step() (found *run, done bool) {
	var next int32
	switch {
	case len(s.again) > 0:
		next = s.again[len(s.again)-1]
		s.again = s.again[:len(s.again)-1]
	case s.fresh < len(s.checks):
		next = int32(s.fresh)
		s.fresh++
	default:
		return nil, true
	}
	s.checks[next].waiting = false
	c := s.checks[next]
	if s.refuted(c.claim) {
		return nil, false
	}
	children, refuted := s.counterexample(next)
	if !refuted || !s.meter.OK() {
		return nil, false
	}
	s.refute(c.claim, s.add(c.rule, children, s.meter))
	if slices.Contains(s.roots, c.claim) {
		return s.unfold(s.claims[c.claim].refutation), true
	}
	return nil, false
}

func (s *downwardSearch) progress() progress {
	return progress{text: fmt.Sprintf("the search had made %d claims, and refuted %d", len(s.claims), len(s.trees))}
}

// claim returns the number of a claim. If it is new, it is assumed.
func (s *downwardSearch) claim(state int32, configs []int32) int32 {
	set := s.sets.number(configs)
	s.meter.Work(quota.Lookup)
	id, ok := s.number[tuple.Pair(state, set)]
	if ok {
		return id
	}
	id = int32(len(s.claims))
	s.number[tuple.Pair(state, set)] = id
	s.claims = append(s.claims, claim{state: state, set: set, refutation: none})
	lo, hi := s.left.From(state)
	for rule := lo; rule < hi; rule++ {
		s.checks = append(s.checks, check{id, rule, true})
	}
	s.meter.Work(int(hi - lo))
	s.meter.Alloc(claimBytes + checkBytes*int(hi-lo))
	s.meter.States(len(s.claims))
	return id
}

func (s *downwardSearch) refuted(claim int32) bool { return s.claims[claim].refutation != none }

func (s *downwardSearch) refute(id, tree int32) {
	c := &s.claims[id]
	c.refutation = tree
	for _, check := range c.reliedOnBy {
		if !s.checks[check].waiting {
			s.checks[check].waiting = true
			s.again = append(s.again, check)
		}
	}
	s.meter.Alloc(-2 * numberBytes * len(c.reliedOnBy))
	c.reliedOnBy = nil
}

// refutation returns a tree that a state accepts and the configurations do not. If
// none is known, it returns none, and the check is made again when one is.
func (s *downwardSearch) refutation(check, state int32, configs ...int32) int32 {
	s.buf = append(s.buf[:0], configs...)
	id := s.claim(state, s.buf)
	c := &s.claims[id]
	if c.refutation == none {
		c.reliedOnBy = append(c.reliedOnBy, check)
		s.meter.Alloc(2 * numberBytes)
	}
	return c.refutation
}

// counterexample returns the children of a tree that fails a check, if what has
// been refuted so far gives one.
func (s *downwardSearch) counterexample(check int32) (children []int32, found bool) {
	c := s.checks[check]
	to := s.left.To(c.rule)
	keep := make([]closure.Names, len(to))
	for i, q := range to {
		keep[i] = s.left.Live(q)
	}
	var targets []int32
	rules := 0
	for _, config := range s.sets.At(s.claims[c.claim].set) {
		s.meter.Work(quota.Step)
		var more int
		targets, more = s.right.Children(targets, config, s.left.Rules[c.rule].Letter, keep)
		rules += more
	}
	if len(to) == 0 {
		return nil, rules == 0
	}
	if !s.meter.Fits(answerBytes*rules + numberBytes*len(targets)) {
		return nil, false
	}
	answers := slices.Collect(slices.Chunk(targets, len(to)))
	if best := s.bestAnswer(to, answers); best != nil {
		for i, q := range to {
			s.refutation(check, q, best[i])
		}
		return nil, false
	}
	return s.defeatAll(check, to, answers)
}

// bestAnswer returns the configurations that are most likely to simulate these
// states, or nil if all answers are refuted. A poor guess costs time only.
func (s *downwardSearch) bestAnswer(to []int32, answers [][]int32) (best []int32) {
	var bestMerit merit
	for _, answer := range answers {
		if !s.meter.Work(quota.Lookup * len(to)) {
			break
		}
		m, open := s.meritOf(to, answer)
		if open && (best == nil || m.compare(bestMerit) > 0) {
			best = answer
			bestMerit = m
		}
	}
	return best
}

// A merit counts the signs of a good answer, of which the surest come first.
type merit struct {
	values    int // held in registers
	ownNames  int // values in the register of their own name, as in a copy
	ownStates int // states with the number of the left-hand one, likewise
	assumed   int // claims that have been made already
}

func (m merit) compare(n merit) int {
	return cmp.Or(m.values-n.values, m.ownNames-n.ownNames, m.ownStates-n.ownStates, m.assumed-n.assumed)
}

// meritOf also reports whether none of the answer's claims is refuted.
func (s *downwardSearch) meritOf(to, answer []int32) (m merit, open bool) {
	for i, q := range to {
		set := s.sets.number(answer[i : i+1])
		if id, ok := s.number[tuple.Pair(q, set)]; ok {
			if s.refuted(id) {
				return m, false
			}
			m.assumed++
		}
		config := s.right.At(answer[i])
		for register, value := range config.All() {
			m.values++
			if register == value {
				m.ownNames++
			}
		}
		if config.State() == q {
			m.ownStates++
		}
	}
	return m, true
}

// A split assigns answers to the children at which they are to fail. A tree is
// rejected exactly if each answer fails at one of its children.
type split struct {
	*downwardSearch
	check    int32
	to       []int32
	configs  [][]int32 // for each child, those that must reject it
	children []int32   // and a tree that they do reject
}

// defeatAll looks for children on which all the answers fail.
func (s *downwardSearch) defeatAll(check int32, to []int32, answers [][]int32) (children []int32, found bool) {
	p := split{s, check, to, make([][]int32, len(to)), make([]int32, len(to))}
	var undecided [][]int32
	for _, answer := range answers {
		if !s.meter.OK() {
			return nil, false
		}
		var mayFail []int
		for i, q := range to {
			if s.refutation(check, q, answer[i]) != none {
				mayFail = append(mayFail, i)
			}
		}
		if len(mayFail) == 1 {
			i := mayFail[0]
			p.configs[i] = append(p.configs[i], answer[i])
		} else {
			undecided = append(undecided, answer)
		}
	}
	for i, q := range to {
		p.children[i] = s.refutation(check, q, p.configs[i]...)
		if p.children[i] == none {
			return nil, false
		}
	}
	found = p.assign(undecided)
	return p.children, found
}

// assign tries each child for each answer, by backtracking.
func (p *split) assign(answers [][]int32) bool {
	for len(answers) > 0 && p.fails(answers[0]) {
		answers = answers[1:]
	}
	if len(answers) == 0 {
		return true
	}
	for i, q := range p.to {
		configs, child := p.configs[i], p.children[i]
		p.configs[i] = append(configs, answers[0][i])
		p.children[i] = p.refutation(p.check, q, p.configs[i]...)
		if p.children[i] != none && p.meter.OK() && p.assign(answers[1:]) {
			return true
		}
		p.configs[i], p.children[i] = configs, child
	}
	return false
}

// fails reports whether an answer already fails at some child.
func (p *split) fails(answer []int32) bool {
	for i, config := range answer {
		p.meter.Work(len(p.configs[i]))
		if slices.Contains(p.configs[i], config) {
			return true
		}
	}
	return false
}
