package solver

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver/internal/branch"
)

// The constants of the choice come from the benchmarks in docs/reference/performance.md.
const (
	// smallFormula bounds places × rules for a formula that gini solves in a millisecond
	// or two. A lasso may need several, which are lassoFormulas times as large.
	smallFormula  = 2500
	lassoFormulas = 8
	// smallBudget is the steps that gini has to itself on such a problem.
	smallBudget = 1 << 21
	// The search of a short input, as a learner has, is mostly over before a race could be set up.
	shortInput, shortBudget = 1 << 8, 1 << 16
	// searchHeadStart is the steps that the product search takes before pruning begins.
	searchHeadStart = 1 << 17
	// toTheEnd is a head start that leaves a method alone until it gives up.
	toTheEnd = 1 << 60
	// The product search is expected to take stepsPerConfig for each state and naming at each place,
	// if that is at most searchWithinReach. Otherwise it may be lucky, with up to fewSlots live names.
	stepsPerConfig, searchWithinReach = 32, 1 << 28
	fewSlots, luckySearch             = 16, 1 << 22
	// Before the whole is solved at all, it takes about setUpPerMove for each state and name at a
	// place. Most such pairs are no move if there are more than likelyMoves.
	setUpPerMove, likelyMoves = 24, 64
	// Most accepted lassos have a witness in their first unrolling, which is favoured for some seconds.
	likelyUnrolling = 1 << 30
)

// A methodTable has all methods of step 2, by the stage at which they take part. Tests
// filter it, to force each method on small cases.
type methodTable struct {
	openers  []opener
	unpruned stage[*problem.Problem, decision] // these take turns with pruning
	pruned   stage[*problem.Problem, decision] // for a word, a tree, a prefix or an unrolling
	lassos   stage[outlined, decision]
	spaces   stage[*problem.Space, solved] // for the whole of a pruned problem, or a window
}

// An opener has a problem to itself for so many steps, before any race is set up.
type opener struct {
	name    string
	applies func(attempt, posed) bool
	run     func(attempt, *quota.Meter, posed) (decision, error)
	budget  func(attempt, posed) int64
}

// The shares are those of methods that show no progress. gini wins most often then, and takes
// under twice its time alone. Propagation draws level with it while its matchings tell.
var allMethods = methodTable{
	openers: []opener{
		{
			name: "small formula", run: attempt.decideSmall, budget: func(attempt, posed) int64 { return smallBudget },
			applies: func(a attempt, p posed) bool { return a.smallToGini && a.isSmall(p.problem.X) },
		},
		{
			name: "unreadable node", run: attempt.findUnreadable, budget: func(attempt, posed) int64 { return toTheEnd },
			applies: func(a attempt, p posed) bool { return a.branches() && p.problem.X.Kind() == nf.Tree },
		},
		{
			name: "short search", budget: func(_ attempt, p posed) int64 { return min(pruningSteps(p.problem), shortBudget) },
			run:     func(a attempt, m *quota.Meter, p posed) (decision, error) { return a.searchUnpruned(m, p.problem) },
			applies: func(a attempt, p posed) bool { return a.branches() && p.problem.Stop <= shortInput },
		},
	},
	unpruned: stage[*problem.Problem, decision]{methods: []method[*problem.Problem, decision]{
		{
			name: "first search", run: attempt.searchUnpruned, headStart: searchHeadStart,
			applies: func(a attempt, p *problem.Problem) bool {
				return a.branches() && (p.Stop > shortInput || pruningSteps(p) > shortBudget)
			},
		},
	}},
	pruned: stage[*problem.Problem, decision]{own: (*problem.Problem).WithOwnSets, methods: []method[*problem.Problem, decision]{
		{
			name: "search", run: attempt.search, share: 1, expects: searchSteps, essential: hasNoFormulas,
			applies: func(a attempt, p *problem.Problem) bool { return a.searches && p.X.Kind() != nf.Lasso },
		},
		{
			name: "windows", run: attempt.solveByWindows, share: 2,
			expects: setUpSteps,
			applies: func(a attempt, p *problem.Problem) bool { return a.branches() && p.Stop > 0 },
		},
		{
			name: "whole", run: attempt.solveWhole, share: 16,
			applies: func(a attempt, _ *problem.Problem) bool { return a.formulas || a.prunes },
		},
	}},
	lassos: stage[outlined, decision]{own: outlined.withOwnSets, methods: []method[outlined, decision]{
		{
			name: "first rounds", headStart: toTheEnd,
			run: func(a attempt, m *quota.Meter, o outlined) (decision, error) {
				return lasso{a, o}.firstRounds(m, satRounds)
			},
			applies: func(a attempt, _ outlined) bool { return !a.searches },
		},
		{
			name: "search", share: 4, essential: hasNoFormulas,
			run:     func(a attempt, m *quota.Meter, o outlined) (decision, error) { return a.search(m, o.outline.Problem) },
			expects: func(o outlined) int64 { return searchSteps(o.outline.Problem) },
			applies: func(attempt, outlined) bool { return true }, // no other is complete
		},
		{
			name: "first unrolling", expects: func(outlined) int64 { return likelyUnrolling },
			run:     func(a attempt, m *quota.Meter, o outlined) (decision, error) { return lasso{a, o}.tryUnrolling(m, 0) },
			applies: func(a attempt, _ outlined) bool { return a.searches && (a.formulas || a.prunes) },
		},
		{
			name: "unrollings", run: inRounds(1, lasso.tryUnrolling), share: 3,
			applies: func(a attempt, _ outlined) bool { return a.formulas || a.prunes },
		},
		{
			name: "prefixes", run: inRounds(0, lasso.tryPrefix), share: 4,
			applies: func(a attempt, _ outlined) bool { return a.formulas || a.prunes },
		},
		{
			name: "accepting turns", run: inRounds(0, lasso.tryAcceptingTurn), share: 2,
			applies: func(a attempt, _ outlined) bool { return a.prunes },
		},
	}},
	spaces: stage[*problem.Space, solved]{methods: []method[*problem.Space, solved]{
		{
			name: "propagation", run: byBranching(branch.Solve), share: 4,
			applies: func(a attempt, _ *problem.Space) bool { return a.branches() },
		},
		{
			name: "backtracking", run: byBranching(branch.Backtrack), share: 1,
			applies: func(a attempt, _ *problem.Space) bool { return a.branches() },
		},
		{
			name: "formula", run: attempt.byFormula, share: 12,
			applies:   func(a attempt, _ *problem.Space) bool { return a.formulas },
			essential: func(attempt) bool { return true }, // branching has no limit of its own, so it shares that on clauses
		},
	}},
}

// hasNoFormulas reports whether the product search is the engine asked for.
func hasNoFormulas(a attempt) bool { return !a.formulas }

func (a attempt) isSmall(x nf.Input) bool {
	size := x.Len() * len(a.h.Table().Rules)
	if x.Kind() == nf.Lasso {
		size *= lassoFormulas
	}
	return size <= smallFormula
}

// pruningSteps is about what it takes to prune a problem. The search of a short one gets no more.
func pruningSteps(p *problem.Problem) int64 {
	const toBegin, edgesPerStep = 1 << 11, 4 // few edges are looked at twice, as equal revisions are shared
	return toBegin + int64(p.Stop)*int64(len(p.H.Edges))/edgesPerStep
}

// setUpSteps is about what it takes to list the moves of a pruned problem, and to write their formula.
func setUpSteps(p *problem.Problem) int64 {
	moves := int64(0)
	for place, at := range p.Places[:p.Stop] {
		moves += int64(min(len(p.Sets.Members(p.States[place]))*len(p.Sets.Members(p.Names[at.Entity])), likelyMoves))
	}
	return setUpPerMove * moves
}

// searchSteps returns the steps within which the product search is likely to decide.
func searchSteps(p *problem.Problem) int64 {
	steps := stepsPerConfig * int64(p.Stop) * int64(p.H.States)
	for slot := 0; slot < p.Slots && steps <= searchWithinReach; slot++ {
		steps *= max(int64(p.H.Bindable)-int64(slot), 1)
	}
	switch {
	case steps <= searchWithinReach:
		return steps
	case p.Slots <= fewSlots:
		return luckySearch
	}
	return 0
}
