package suite

import (
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/nf"
)

// maxDrawn bounds a drawn input: the least tree of an automaton can be
// exponential in its states.
const maxDrawn = 1 << 16

// A Sampler draws inputs that an automaton accepts literally.
type Sampler struct {
	h     *automata.Automaton // trimmed
	rules []automata.Rule
	exits []int  // as from [table.Table.Exits]
	entry []step // for each state, the last step of a shortest path to it
	uses  *uses

	next      [][]int // for lassos, each state's successors
	component []int   // and its strongly connected component
}

// A step follows a rule to one of its targets.
type step struct {
	rule  *automata.Rule
	child int
}

func (s step) target() int { return s.rule.To[s.child] }

// NewSampler prepares to draw from h.
func NewSampler(h *automata.Automaton) *Sampler {
	h = h.Trim()
	t := table.Table(h.Table())
	s := &Sampler{h: h, rules: t.Rules, exits: t.Exits(), entry: shortestPaths(h), uses: findUses(h)}
	if h.Kind() == nf.Lasso {
		s.next = t.Successors()
		s.component = graph.Components(s.next)
	}
	return s
}

// shortestPaths returns for each state the last step of a shortest path to it.
// That of an initial state has no rule.
func shortestPaths(h *automata.Automaton) []step {
	entry := make([]step, h.States())
	seen := make([]bool, h.States())
	queue := slices.Clone(h.Table().Start)
	for _, q := range queue {
		seen[q] = true
	}
	for i := 0; i < len(queue); i++ {
		rules := h.Rules(queue[i])
		for j, r := range rules {
			for child, q := range r.To {
				if !seen[q] {
					seen[q] = true
					entry[q] = step{&rules[j], child}
					queue = append(queue, q)
				}
			}
		}
	}
	return entry
}

// pathTo returns the steps of a shortest path from an initial state to q.
func (s *Sampler) pathTo(q int) []step {
	var path []step
	for last := s.entry[q]; last.rule != nil; last = s.entry[last.rule.From] {
		path = append(path, last)
	}
	slices.Reverse(path)
	return path
}

// pathThrough returns the steps of a shortest path that ends with a rule.
func (s *Sampler) pathThrough(rule *automata.Rule) []step {
	return append(s.pathTo(rule.From), step{rule: rule})
}

// A task is a subtree, or the rest of a word, that is still to be drawn.
type task struct {
	state  int
	path   []step // to follow first
	random int    // how many random rules to take then
}

// draw follows a path, which must not be empty, takes up to so many random rules,
// and finishes as soon as it can. It reports false if the input is too large.
func (s *Sampler) draw(r *rand.Rand, path []step, random int) (draft, bool) {
	var d draft
	var end int // the last state of a word or a stem
	stack := []task{{path[0].rule.From, path, random}}
	for len(stack) > 0 {
		t := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		next, ok := s.nextStep(r, &t)
		if !ok {
			end = t.state
			continue
		}
		if len(d.labels) == maxDrawn {
			return draft{}, false
		}
		d.labels = append(d.labels, s.h.Labels()[next.rule.Label])
		stack = pushChildren(r, stack, t, next)
	}
	if s.h.Kind() == nf.Lasso {
		d.stem = len(d.labels)
		d.labels = append(d.labels, s.cycle(r, end, 1+r.IntN(random+1))...)
	}
	return d, true
}

// nextStep takes a step off a task. It reports false if the task is done.
func (s *Sampler) nextStep(r *rand.Rand, t *task) (step, bool) {
	rules := s.h.Rules(t.state)
	switch {
	case len(t.path) > 0:
		next := t.path[0]
		t.path = t.path[1:]
		return next, true
	case t.random > 0 && len(rules) > 0:
		t.random--
		return step{rule: pickRule(r, rules)}, true
	case s.exits[t.state] == table.Goal:
		return step{}, false
	}
	return step{rule: &s.rules[s.exits[t.state]]}, true
}

// pushChildren shares what is left of a task among the targets of its step, and
// stacks them with the first uppermost.
func pushChildren(r *rand.Rand, stack []task, t task, next step) []task {
	for _, q := range next.rule.To {
		stack = append(stack, task{state: q})
	}
	children := stack[len(stack)-len(next.rule.To):]
	if len(children) == 0 {
		return stack
	}
	children[next.child].path = t.path
	if len(children) == 1 {
		children[0].random = t.random
		return stack
	}
	for range t.random {
		children[r.IntN(len(children))].random++
	}
	slices.Reverse(children)
	return stack
}

// pickRule tries a second time if it gets a leaf, which would end the drawing early.
func pickRule(r *rand.Rand, rules []automata.Rule) *automata.Rule {
	rule := &rules[r.IntN(len(rules))]
	if len(rule.To) == 0 {
		rule = &rules[r.IntN(len(rules))]
	}
	return rule
}

// cycle takes so many random steps from a state on a cycle, and the shortest way back.
func (s *Sampler) cycle(r *rand.Rand, start, steps int) []nf.Label {
	var labels []nf.Label
	q := start
	takeOneOf := func(rules []automata.Rule) {
		rule := pick(r, rules)
		labels = append(labels, s.h.Labels()[rule.Label])
		q = rule.To[0]
	}
	for range steps {
		takeOneOf(s.rulesOnCycles(q))
	}
	for _, to := range graph.Path(s.next, []int{q}, start)[1:] {
		takeOneOf(slices.DeleteFunc(s.rulesOnCycles(q), func(r automata.Rule) bool { return r.To[0] != to }))
	}
	return labels
}

func (s *Sampler) rulesOnCycles(from int) []automata.Rule {
	return slices.DeleteFunc(slices.Clone(s.h.Rules(from)), func(r automata.Rule) bool {
		return s.component[r.To[0]] != s.component[from]
	})
}

func pick[T any](r *rand.Rand, among []T) T { return among[r.IntN(len(among))] }

// length returns a random number that is mostly small, and now and then large
// enough to reach what a system does only late.
func length(r *rand.Rand) int {
	mean := pick(r, []float64{2, 2, 4, 4, 8, 8, 16, 32})
	return int(r.ExpFloat64() * mean)
}
