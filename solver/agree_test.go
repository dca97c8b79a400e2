package solver_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/internal/testkit/naive"
	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

// An engine is a way to solve.
type engine struct {
	name    string
	options solver.Options
	forced  []string // the methods that go first, and alone
}

// engines are the ways that every case goes through. The first is the oracle: it shares no pruning with the others.
var engines = []engine{
	{name: "plain product", options: solver.Options{Engine: solver.Product, NoPruning: true}},
	{name: "plain sat", options: solver.Options{Engine: solver.SAT, NoPruning: true}},
	{name: "sat", options: solver.Options{Engine: solver.SAT}},
	{name: "auto"},
	{name: "pruned product", options: solver.Options{Engine: solver.Product}, forced: []string{"search"}},
	{name: "propagation", forced: []string{"first rounds", "whole", "propagation"}},
	{name: "backtracking", forced: []string{"first rounds", "whole", "backtracking"}},
	{name: "shared formula", forced: []string{"first rounds", "whole", "formula"}},
	{name: "windows", options: solver.Options{Engine: solver.Product}, forced: []string{"first rounds", "windows"}},
	{name: "windows by gini", forced: []string{"first rounds", "windows", "formula"}},
}

func (e engine) solver(h *automata.Automaton, explain bool) *solver.Solver {
	e.options.Explain = explain
	if e.forced == nil {
		return solver.New(h, e.options)
	}
	return solver.NewForcing(h, e.options, e.forced...)
}

// A tally counts who decided, so that a test can tell that an engine did not leave its cases to another.
type tally map[outcome]int

type outcome struct {
	engine string
	status solver.Status
	method solver.Method
}

func (t tally) of(engine string, status solver.Status) (n int) {
	for o, count := range t {
		if o.engine == engine && o.status == status {
			n += count
		}
	}
	return n
}

func describe(t *testing.T, h *automata.Automaton, x nf.Input) string {
	var text bytes.Buffer
	require.NoError(t, format.Write(&text, format.File{Automaton: h, Inputs: []nf.Input{x}}, format.Bar))
	return text.String()
}

// enginesAgree solves one problem in every way, and holds each result to the
// definitions. With brute, all namings are tried too.
func enginesAgree(t *testing.T, h *automata.Automaton, x nf.Input, brute bool, decided tally) {
	need := func(holds bool, what string, evidence ...any) {
		if !holds {
			t.Fatalf("%s: %+v\n%s", what, evidence, describe(t, h, x))
		}
	}
	var first solver.Result
	checked := map[string]bool{}
	for i, e := range engines {
		r, err := e.solver(h, false).Solve(t.Context(), x)
		if i == 0 {
			first = r
		}
		need(err == nil && r.Status == first.Status, "the engines disagree", e, r, err, first)
		decided[outcome{e.name, r.Status, r.Method}]++
		need(r.Status == solver.Accepted || r.Renaming.String() == first.Renaming.String() && slices.Equal(r.Extend, first.Extend), "step 1 differs", e, r, first)
		if checked[r.Renaming.String()] {
			continue
		}
		checked[r.Renaming.String()] = true
		need(naive.Differ(x, r.Renaming) < 0, "not a renaming", e, r)
		need(naive.Within(r.Renaming, h.Alphabet().With(r.Extend...)), "outside the alphabet", e, r)
		need(sample.Must(h.Accepts(t.Context(), r.Renaming)) == (r.Status == solver.Accepted), "literally, the renaming is not as said", e, r)
	}
	need(sample.Must(solver.New(h, solver.Options{}).Accepts(t.Context(), x)) == (first.Status == solver.Accepted), "Accepts disagrees", first)
	if !brute || first.Status == solver.Accepted {
		return
	}
	need(naive.Fits(x, h.Alphabet()) == (first.Status == solver.Rejected), "brute force disagrees on the alphabet", first)
	need(!naive.Accepts(h, x), "brute force finds a renaming")
	if x.Kind() == nf.Lasso && first.Status == solver.Rejected {
		turn := x.Len() - x.Stem()
		need(!naive.Accepts(h, sample.Must(x.Cut(x.Stem()+turn, 2*turn))), "brute force finds a renaming of an unrolling")
	}
}

// twoStates returns an automaton in which each of two states has, for each letter,
// no rule or one to either state. The digits of code choose.
func twoStates(kind nf.Kind, letters []string, code int) *automata.Automaton {
	b, states := automata.Builder{Kind: kind}, []string{"p", "q"}
	b.Start("p")
	b.Letters(letters...)
	if kind != nf.Tree {
		b.Accept("q")
	}
	for _, from := range states {
		for _, l := range letters {
			choice := code % 3
			code /= 3
			switch {
			case choice == len(states):
			case kind != nf.Tree:
				b.Rule(from, l, states[choice])
			default:
				b.Rule(from, l+".g", states[choice])
				b.Rule(from, l+".f", states[choice], "q")
				if states[choice] == "q" {
					b.Rule(from, l+".c")
				}
			}
		}
	}
	return sample.Must(b.Automaton())
}

// In these inputs a binder overlaps with another, and with a free name.
var overlaps = map[nf.Kind][]string{
	nf.Word:  {"|x |y x", "|x a |y y"},
	nf.Lasso: {"|x (|y x)^w", "(a |y |a)^w"},
	nf.Tree:  {"|x.g(|y.f(x.c, |z.c))", "|x.f(a.c, |y.g(y.c))"},
}

func TestEnginesAgreeOnAllAutomataOfTwoStates(t *testing.T) {
	letters := []string{"a", "|a", "|b"}
	for _, kind := range sample.Kinds {
		decided := tally{}
		var inputs []nf.Input
		for _, text := range overlaps[kind] {
			inputs = append(inputs, sample.Must(nf.Parse(kind, text)))
		}
		for code := range 3 * 3 * 3 * 3 * 3 * 3 {
			h := twoStates(kind, letters, code)
			for _, x := range inputs {
				enginesAgree(t, h, x, false, decided)
			}
		}
		assert.Greater(t, decided[outcome{"sat", solver.Accepted, solver.Formula}], 50, kind)
		assert.Greater(t, decided.of("sat", solver.Rejected), 50, kind)
	}
}

func TestEnginesAgreeOnAllSmallCases(t *testing.T) {
	letters := sample.Letters("a |a b |b")
	for _, kind := range sample.Kinds {
		inputs := sample.Every(kind, letters, map[nf.Kind]int{nf.Word: 4, nf.Lasso: 3, nf.Tree: 3}[kind])
		for i, x := range inputs {
			enginesAgree(t, sample.Automaton(sample.Rand(i), kind, letters, 3), x, true, tally{})
		}
	}
}

func randomProblem(seed int, kind nf.Kind, names, states, size int) (*automata.Automaton, nf.Input) {
	r := sample.Rand(seed)
	h := sample.Automaton(r, kind, sample.Alphabet(r, names), states)
	letters := h.Alphabet()
	if r.IntN(5) == 0 {
		letters = sample.Letters("a |a x |x |y y")
	}
	return h, sample.Input(r, kind, letters, size)
}

func TestEnginesAgreeOnRandomCases(t *testing.T) {
	for _, kind := range sample.Kinds {
		decided := tally{}
		for seed := range 1000 {
			brute, size := seed%2 == 0, 14
			if brute {
				size = map[nf.Kind]int{nf.Word: 6, nf.Lasso: 3, nf.Tree: 6}[kind]
			}
			h, x := randomProblem(seed, kind, 3, 4, size)
			enginesAgree(t, h, x, brute, decided)
		}
		for _, status := range []solver.Status{solver.Accepted, solver.Rejected, solver.OutsideAlphabet} {
			require.Greater(t, decided.of("auto", status), 50, "too few %vs are %v", kind, status)
		}
		// On a lasso, SAT may leave the answer to the product search. It seldom should.
		assert.Equal(t, decided.of("sat", solver.Accepted), decided[outcome{"sat", solver.Accepted, solver.Formula}], kind)
		assert.Less(t, 50*decided[outcome{"sat", solver.Rejected, solver.Search}], decided.of("sat", solver.Rejected), kind)
		assert.Greater(t, decided[outcome{"plain sat", solver.Rejected, solver.Formula}], 50, kind)
	}
}

// tightProblem returns a long input that is the labels of a random run, or nearly so,
// in a sparse automaton. Pruning seldom settles those, and the search has to go back.
func tightProblem(seed int, kind nf.Kind) (*automata.Automaton, nf.Input) {
	const states, rulesPerArity, size = 4, 5, 40
	r := sample.Rand(seed)
	letters := sample.Letters("a b c d |a |b |c |d a b c d").Letters()
	labels := sample.Labels(kind, nf.NewAlphabet(letters...))
	table := automata.Table{Kind: kind, States: states, Start: []int{0}}
	arities := len(labels) / len(letters)
	for i := range states * arities * rulesPerArity {
		label := r.IntN(len(letters))*arities + i/rulesPerArity%arities
		to := []int{r.IntN(states), r.IntN(states)}[:1]
		if kind == nf.Tree {
			to = to[:labels[label].Arity]
		}
		table.Rules = append(table.Rules, automata.Rule{From: i / rulesPerArity / arities, Label: label, To: to})
	}
	var read []nf.Label
	var grow func(q, places int)
	grow = func(q, places int) {
		arity := min(places-1, arities-1, 1+r.IntN(2))
		rule := table.Rules[(q*arities+arity)*rulesPerArity+r.IntN(rulesPerArity)]
		read = append(read, labels[rule.Label])
		switch {
		case places == 1:
			table.Accept = rule.To
		case len(rule.To) == 1:
			grow(rule.To[0], places-1)
		default: // a lopsided tree keeps more names live
			small := 1 + r.IntN(min(4, places-2))
			sizes := [][2]int{{small, places - 1 - small}, {places - 1 - small, small}}[r.IntN(2)]
			grow(rule.To[0], sizes[0])
			grow(rule.To[1], sizes[1])
		}
	}
	grow(0, size)
	for range r.IntN(4) {
		read[r.IntN(size)].Letter = letters[r.IntN(len(letters))]
	}
	return sample.Must(automata.New(table, automata.Names{Labels: labels})), sample.Must(nf.New(kind, read, r.IntN(size)))
}

func TestEachMethodDecidesTightCases(t *testing.T) {
	for _, kind := range sample.Kinds {
		decided := tally{}
		for seed := range 120 {
			h, x := tightProblem(seed, kind)
			enginesAgree(t, h, x, false, decided)
		}
		for engine, method := range map[string]solver.Method{
			"sat": solver.Formula, "pruned product": solver.Search, "propagation": solver.Branching,
			"backtracking": solver.Branching, "windows": solver.Windows, "windows by gini": solver.Windows,
		} {
			assert.Greater(t, decided[outcome{engine, solver.Accepted, method}], 10, "%s on a %v", engine, kind)
			assert.Positive(t, decided[outcome{engine, solver.Rejected, method}], "%s on a %v", engine, kind)
		}
		assert.Positive(t, decided[outcome{"sat", solver.Rejected, solver.Pruning}], kind)
	}
}

func FuzzEngines(f *testing.F) {
	for kind := range uint8(3) {
		f.Add(1, kind, uint8(2), uint8(3), uint8(9))
	}
	f.Fuzz(func(t *testing.T, seed int, kind, names, states, size uint8) {
		h, x := randomProblem(seed, nf.Kind(kind%3), 1+int(names%8), 1+int(states%8), 1+int(size%40))
		enginesAgree(t, h, x, false, tally{})
		h, x = tightProblem(seed, nf.Kind(kind%3))
		enginesAgree(t, h, x, false, tally{})
	})
}
