package learn

import (
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/internal/numbered/table"
	"github.com/barsat/barsat/learn/internal/alpha"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// A hypothesis is α-closed, or closed under renaming, if within its alphabet it
// accepts all renamings of an input or none. That takes up to k! times the states
// for k names, but is worth it in three cases:
//
//   - Many values die in any order. Any naming then has them in all sorts of places, and only
//     an α-closed hypothesis has the symmetries that make it quick to compare.
//   - A word hypothesis that is tested. Unless it is α-closed, a wrong transition is
//     hidden on all but a few words by some other renaming that gets through.
//   - A large Büchi hypothesis. Taking its closure for each equivalence query can
//     take the teacher far longer than comparing it literally.
const (
	maxAlphaClosedNames = 5
	fewOrders           = 4  // names; up to there a comparison can afford all their orders, and a cycle saves queries
	largeBuchi          = 48 // states
)

func (a *assistant) needsSymmetries() bool {
	return a.diesInAnyOrder && countBars(a.labels.alphabet) > fewOrders
}

// keepsAlphaClosed allows one name more if values are used in any order. Naming
// them in a cycle saves little then, and takes many more queries.
func (a *assistant) keepsAlphaClosed() bool {
	if a.needsSymmetries() {
		return true
	}
	maxNames := maxAlphaClosedNames
	if a.anyOrder {
		maxNames++
	}
	return a.maxStates >= a.strategy.alphaCloseFrom && countBars(a.labels.alphabet) <= maxNames
}

// ends is how many values a queue or a stack has at its ends.
const ends = 2

// usesInAnyOrder reports whether a state of a trimmed hypothesis can use more values than ends.
func usesInAnyOrder(h *automata.Automaton) bool {
	return mostUses(h, func(string, automata.Rule) bool { return true }) > ends
}

// diesInAnyOrder is like usesInAnyOrder, but counts only the last use of a value.
func diesInAnyOrder(h *automata.Automaton) bool {
	if !usesInAnyOrder(h) {
		return false
	}
	liveness := table.Table(h.Table()).Liveness(h.Labels())
	live := map[string][]bool{}
	names, _ := h.Alphabet().Bindable()
	for _, name := range names {
		live[name] = liveness.Live(name)
	}
	return mostUses(h, func(name string, r automata.Rule) bool {
		othersLive := 0
		for _, other := range names {
			if live[other][r.To[0]] {
				othersLive++
			}
		}
		return !live[name][r.To[0]] && othersLive >= ends
	}) > ends
}

// mostUses returns the most bound names that one state uses, by the transitions that count.
func mostUses(h *automata.Automaton, counts func(name string, r automata.Rule) bool) (most int) {
	used := map[string]bool{}
	for q := range h.States() {
		clear(used)
		for _, r := range h.Rules(q) {
			l := h.Labels()[r.Label]
			if !l.Bar && h.Alphabet().Has(nf.Letter{Name: l.Name, Bar: true}) && counts(l.Name, r) {
				used[l.Name] = true
			}
		}
		most = max(most, len(used))
	}
	return most
}

// refineUntilAlphaClosed returns the learner's hypothesis, α-closed if it should be.
func (a *assistant) refineUntilAlphaClosed(ctx context.Context) (*automata.Automaton, error) {
	for {
		h, err := a.learnerHypothesis(ctx)
		if err != nil || !a.keepsAlphaClosed() {
			return h, err
		}
		splits, err := a.findSplits(ctx, h)
		if isLimit(err) && h.Kind() == nf.Lasso {
			return h, nil // the teacher may still manage
		}
		if err != nil || len(splits) == 0 {
			return h, err
		}
		for _, s := range splits {
			if err := a.resolve(ctx, s); err != nil {
				return nil, err
			}
		}
	}
}

// A split is two α-equivalent inputs, of which a hypothesis literally accepts one.
type split [2]mat.Term

// resolve refines the learner until it gives both sides of a split one answer.
// That costs one query, which the cache has often answered already.
func (a *assistant) resolve(ctx context.Context, s split) error {
	for {
		var accepted [2]bool
		for side, t := range s {
			var err error
			accepted[side], err = a.learnerAccepts(ctx, t)
			if err != nil {
				return err
			}
		}
		if accepted[0] == accepted[1] {
			return nil
		}
		in, err := a.answerLearner(ctx, s[:1])
		if err != nil {
			return err
		}
		wrong := s[0]
		if accepted[0] == in[0] {
			wrong = s[1]
		}
		if err := a.refine(ctx, wrong); err != nil {
			return err
		}
	}
}

// findSplits returns none if h is α-closed. It misses those of lassos that differ in
// infinitely many binders, so such a hypothesis is only probably α-closed.
func (a *assistant) findSplits(ctx context.Context, h *automata.Automaton) ([]split, error) {
	if h.Kind() == nf.Word {
		return a.findSplitsOfWords(ctx, h)
	}
	h = h.Trim()
	names, _ := h.Alphabet().Bindable()
	var splits []split
	for i, second := range slices.Backward(names) { // a learner knows its newest names least
		for _, first := range names[:i] {
			s, err := a.findSplitOfLassos(ctx, h, first, second)
			if err != nil {
				return nil, err
			}
			if s != nil {
				splits = append(splits, *s)
			}
		}
		if len(splits) > 0 {
			break
		}
	}
	return splits, nil
}

// findSplitOfLassos looks for a split whose sides differ in the name of one binder.
func (a *assistant) findSplitOfLassos(ctx context.Context, h *automata.Automaton, first, second string) (*split, error) {
	renamed, err := renamedOnce(h, first, second)
	if err != nil {
		return nil, err
	}
	d, err := solver.Subset(ctx, renamed, h, literally(a.options.Solver))
	if d == nil {
		return nil, err
	}
	r, err := solver.Solve(ctx, h, d.Input, a.options.Solver)
	return &split{a.labels.term(r.Renaming), a.labels.term(d.Input)}, err
}

// findSplitsOfWords needs no closure. It returns up to a split for each state: a
// search for each new state would take quadratic time.
func (a *assistant) findSplitsOfWords(ctx context.Context, h *automata.Automaton) ([]split, error) {
	dfa, deterministic := alpha.NewDFA(h.Table(), h.Labels())
	if !deterministic {
		minimal, err := h.Minimize(ctx, a.options.Solver.MaxStates)
		if err != nil {
			return nil, err
		}
		dfa, _ = alpha.NewDFA(minimal.Table(), minimal.Labels())
	}
	pairs, err := dfa.Splits(ctx, h.States())
	if err != nil {
		return nil, err
	}
	splits := make([]split, len(pairs))
	for i, pair := range pairs {
		splits[i] = split{{Labels: pair.Accepted}, {Labels: pair.Rejected}}
	}
	return splits, nil
}

// isAlphaClosedDFA reports whether h is deterministic, of words, and α-closed.
func isAlphaClosedDFA(ctx context.Context, h *automata.Automaton) (bool, error) {
	dfa, ok := alpha.NewDFA(h.Table(), h.Labels())
	if !ok || len(h.Labels()) < h.Alphabet().Len() {
		return false, nil
	}
	pairs, err := dfa.Splits(ctx, 1)
	return pairs == nil && err == nil, err
}

// A barLanguage is that of a hypothesis.
type barLanguage struct {
	solver   *solver.Solver
	alphabet nf.Alphabet
	dfa      *alpha.DFA // nil unless the hypothesis is an α-closed DFA
}

func newBarLanguage(h *automata.Automaton, alphaClosed bool, o solver.Options) barLanguage {
	l := barLanguage{solver: solver.New(h, o), alphabet: h.Alphabet()}
	if alphaClosed {
		l.dfa, _ = alpha.NewDFA(h.Table(), h.Labels())
	}
	return l
}

// contains needs no step 2 for an α-closed DFA: any one renaming tells.
func (l barLanguage) contains(ctx context.Context, x nf.Input) (bool, error) {
	if l.dfa == nil {
		return l.solver.Accepts(ctx, x)
	}
	renaming, err := nf.Fit(x, l.alphabet)
	_, hasNone := errors.AsType[*nf.FitError](err)
	if err != nil && !hasNone {
		return false, err
	}
	return !hasNone && l.dfa.Accepts(renaming), ctx.Err()
}

func literally(o solver.Options) solver.Options {
	o.Semantics = solver.Literal
	return o
}
