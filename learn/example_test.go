package learn_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/learn/lstar"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/solver"
)

func ExampleLearn() {
	target, err := format.Parse([]byte("regex: (put |x get x)*"), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	r, err := learn.Learn(context.Background(), learn.Target(target.Automaton), learn.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("# exact:", r.Exact)
	if err := format.Write(os.Stdout, format.File{Automaton: r.Automaton}, format.Bar); err != nil {
		log.Fatal(err)
	}
	// Output:
	// # exact: true
	// kind: nfa
	// alphabet: put get |a a
	// initial: q0
	// final: q0
	// q0 put -> q1
	// q1 |a -> q2
	// q2 get -> q3
	// q3 a -> q0
}

// echoes teaches the words in which each new value is repeated once, at once.
// It checks a hypothesis on a list of cases.
type echoes []string

func (echoes) Member(_ context.Context, inputs []nf.Input) ([]bool, error) {
	answers := make([]bool, len(inputs))
	for i, x := range inputs {
		answers[i] = x.Len()%2 == 0
		for p := 0; answers[i] && p < x.Len(); p += 2 {
			answers[i] = x.At(p).Bar && x.At(p+1).Letter == nf.Letter{Name: x.At(p).Name}
		}
	}
	return answers, nil
}

func (cases echoes) Check(ctx context.Context, q learn.Question) (learn.Verdict, error) {
	hypothesis := solver.New(q.Hypothesis, solver.Options{})
	for _, text := range cases {
		x, err := nf.Parse(nf.Word, text)
		if err != nil {
			return learn.Verdict{}, err
		}
		in, err := q.Ask.Member(ctx, []nf.Input{x}) // through the cache
		if err != nil {
			return learn.Verdict{}, err
		}
		if accepted, err := hypothesis.Accepts(ctx, x); err != nil || accepted != in[0] {
			return learn.Verdict{Counterexample: &x, In: in[0]}, err
		}
	}
	return learn.Verdict{Coverage: learn.Coverage{Tests: len(cases)}}, nil
}

// A teacher of one's own has two methods. Its counterexamples may use any names.
func ExampleTeacher() {
	teacher := echoes{"|x x", "|x x |y y", "|x |y y", "|x x x"}
	r, err := learn.Learn(context.Background(), teacher, learn.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Automaton.States(), "states over", r.Automaton.Alphabet(), "passed", r.Coverage.Tests, "tests")
	// Output: 2 states over |a a passed 4 tests
}

// counting counts the equivalence queries of a teacher.
type counting struct {
	learn.Teacher
	checks int
}

func (c *counting) Check(ctx context.Context, q learn.Question) (learn.Verdict, error) {
	c.checks++
	return c.Teacher.Check(ctx, q)
}

func (c *counting) Unwrap() learn.Teacher { return c.Teacher }

// Through Unwrap, [learn.Learn] sees that the teacher inside reads lassos.
func Example_wrapper() {
	target, err := format.Parse([]byte("regex: (|x x)^w"), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	teacher := &counting{Teacher: learn.Target(target.Automaton)}
	r, err := learn.Learn(context.Background(), teacher, learn.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Automaton.Kind(), teacher.checks == r.EquivalenceQueries)
	// Output: lasso true
}

// A learner of one's own needs no [learn.Learn]: one call of solver.Solve makes
// a teacher's counterexample into one for its ordinary automaton.
func Example_ownLearner() {
	ctx := context.Background()
	target, err := format.Parse([]byte("regex: (|x |y x)*"), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	teacher := learn.Target(target.Automaton)
	labels := []nf.Label{{Letter: nf.Letter{Name: "a"}}, {Letter: nf.Letter{Name: "a", Bar: true}}, {Letter: nf.Letter{Name: "b", Bar: true}}}

	// L* stands in for any learner that sees only the numbers 0, 1 and 2.
	learner, err := lstar.New(mat.Task{Arity: make([]int, len(labels)), Member: func(ctx context.Context, terms []mat.Term) ([]bool, error) {
		inputs := make([]nf.Input, len(terms))
		for i, term := range terms {
			var word []nf.Label
			for _, n := range term.Labels {
				word = append(word, labels[n])
			}
			inputs[i], _ = nf.New(nf.Word, word, 0)
		}
		return teacher.Member(ctx, inputs)
	}})
	for err == nil {
		var table automata.Table
		table, err = learner.Hypothesis(ctx)
		if err != nil {
			break
		}
		h, _ := automata.New(table, automata.Names{Labels: labels})
		v, _ := teacher.Check(ctx, learn.Question{Hypothesis: h})
		if v.Counterexample == nil {
			fmt.Println("done:", v.Exact)
			return
		}
		r, _ := solver.Solve(ctx, h, *v.Counterexample, solver.Options{})
		fmt.Printf("%v is %v, as %v\n", *v.Counterexample, r.Status, r.Renaming)
		var term mat.Term
		for _, l := range r.Renaming.All() {
			term.Labels = append(term.Labels, slices.Index(labels, l))
		}
		err = learner.Refine(ctx, term)
	}
	log.Fatal(err)
	// Output:
	// |x |y x is rejected, as |a |b a
	// |x |y x is rejected, as |a |b a
	// done: true
}
