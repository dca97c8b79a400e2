// Package lsharp learns a minimal DFA by the L# algorithm of Vaandrager,
// Garhewal, Rot and Wißmann. Its one structure is the tree of all answers. Two
// nodes are apart if some suffix has different answers after them; the states
// are nodes that are pairwise apart, and a transition is identified once it is
// apart from all of them but one.
package lsharp

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/internal/words"
	"github.com/barsat/barsat/learn/mat"
)

// New starts an L# learner of words, which is a [mat.Grower]. Its hypotheses
// are complete and deterministic, and agree with every answer so far.
func New(t mat.Task) (mat.Learner, error) {
	teacher, err := words.NewTeacher("lsharp", t)
	if err != nil {
		return nil, err
	}
	l := &learner{Teacher: teacher}
	l.addState(&node{}, nil)
	return l, nil
}

type learner struct {
	words.Teacher
	basis    []*state // the first is the root
	frontier []*transition
}

type state struct {
	*node
	id           int
	access       words.Word
	next         []*transition
	candidateFor []*transition // all that have it as a candidate, and some that had
	indegree     int           // how many transitions of the last hypothesis led to it
}

// A transition leads to a state of the basis, or to a node of the frontier.
type transition struct {
	*node
	word       words.Word
	spanning   bool     // it leads to the basis
	candidates []*state // the states that it is not apart from
}

func (l *learner) Grow(_ context.Context, arity []int) error {
	l.Labels += len(arity)
	for _, q := range l.basis {
		l.extend(q)
	}
	return nil
}

func (l *learner) accepting(q int) bool { return l.basis[q].answer == yes }
func (l *learner) next(q, a int) int    { return l.basis[q].next[a].candidates[0].id }

func (l *learner) Hypothesis(ctx context.Context) (automata.Table, error) {
	for {
		if err := l.identify(ctx); err != nil {
			return automata.Table{}, err
		}
		w, found := l.conflict()
		if !found {
			return words.Table(len(l.basis), l.Labels, l.accepting, l.next), nil
		}
		if err := l.Refine(ctx, mat.Term{Labels: w}); err != nil {
			return automata.Table{}, err
		}
	}
}

// Refine narrows a counterexample down to a transition that is apart from its
// last candidate.
func (l *learner) Refine(ctx context.Context, counterexample mat.Term) error {
	if err := l.Check(counterexample); err != nil {
		return err
	}
	if err := l.identify(ctx); err != nil {
		return err
	}
	w := counterexample.Labels
	root := l.basis[0]
	run := words.Run(w, l.next)
	right := answerOf(!l.accepting(run[len(w)]))
	if differ(root.after(w), right) {
		return mat.ErrNoCounterexample
	}
	l.record(w, right)
	_, err := words.Breakpoint(len(w), func(i int) (bool, error) {
		query := slices.Concat(l.basis[run[i]].access, w[i:])
		err := l.observe(ctx, []words.Word{query})
		return root.after(query) == right, err
	})
	return err
}

// identify applies the rules of extension, promotion and separation until each
// transition has exactly one candidate.
func (l *learner) identify(ctx context.Context) error {
	for ctx.Err() == nil {
		batch := []words.Word{nil}
		var unidentified []*transition
		for _, t := range l.frontier {
			if t.answer == unknown {
				batch = append(batch, t.word)
			}
			if len(t.candidates) != 1 {
				unidentified = append(unidentified, t)
			}
		}
		if len(batch) == 1 && l.basis[0].answer != unknown {
			if len(unidentified) == 0 {
				return nil
			}
			if i := slices.IndexFunc(unidentified, func(t *transition) bool { return len(t.candidates) == 0 }); i >= 0 {
				l.promote(unidentified[i])
				continue
			}
			batch = l.separate(unidentified)
		}
		if err := l.observe(ctx, batch); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// separate returns for each transition a query that rules out a candidate.
func (l *learner) separate(unidentified []*transition) (batch []words.Word) {
	slices.SortStableFunc(unidentified, compareCandidates)
	var suffix words.Word
	for i, t := range unidentified {
		if i == 0 || compareCandidates(unidentified[i-1], t) != 0 {
			suffix = separator(t.candidates, l.Labels)
		}
		batch = append(batch, slices.Concat(t.word, suffix))
	}
	return batch
}

func compareCandidates(t, u *transition) int {
	return slices.CompareFunc(t.candidates, u.candidates, func(p, q *state) int { return p.id - q.id })
}

func (l *learner) promote(t *transition) {
	l.frontier = slices.DeleteFunc(l.frontier, func(u *transition) bool { return u == t })
	t.candidates = []*state{l.addState(t.node, t.word)}
	t.spanning = true
}

func (l *learner) addState(n *node, access words.Word) *state {
	q := &state{node: n, id: len(l.basis), access: access}
	l.basis = append(l.basis, q)
	for _, t := range l.frontier {
		t.consider(q)
	}
	l.extend(q)
	return q
}

func (l *learner) extend(q *state) {
	for a := len(q.next); a < l.Labels; a++ {
		t := &transition{node: q.reach(a), word: words.Append(q.access, a)}
		q.next = append(q.next, t)
		l.frontier = append(l.frontier, t)
		for _, p := range l.basis {
			t.consider(p)
		}
	}
}

func (t *transition) consider(q *state) {
	if !apart(t.node, q.node) {
		t.candidates = append(t.candidates, q)
		q.candidateFor = append(q.candidateFor, t)
	}
}

// observe asks about those words that the tree has no answer for.
func (l *learner) observe(ctx context.Context, batch []words.Word) error {
	batch = slices.DeleteFunc(batch, func(w words.Word) bool { return l.basis[0].after(w) != unknown })
	answers, err := l.Ask(ctx, batch)
	for i, in := range answers {
		l.record(batch[i], answerOf(in))
	}
	return err
}

// record puts an answer in the tree, and drops the candidates that it rules
// out. Only the states on its path, and the transition after them, are affected.
func (l *learner) record(w words.Word, a answer) {
	q := l.basis[0]
	q.reach(w...).answer = a
	for {
		q.candidateFor = slices.DeleteFunc(q.candidateFor, func(t *transition) bool {
			gone := differ(t.after(w), a)
			if gone {
				t.candidates = slices.DeleteFunc(t.candidates, func(p *state) bool { return p == q })
			}
			return gone || !slices.Contains(t.candidates, q)
		})
		if len(w) == 0 {
			return
		}
		t := q.next[w[0]]
		w = w[1:]
		if !t.spanning {
			t.candidates = slices.DeleteFunc(t.candidates, func(p *state) bool { return differ(p.after(w), a) })
			return
		}
		q = t.candidates[0]
	}
}

// conflict returns a shortest word on which the tree refutes the hypothesis.
// On the way it counts the transitions into each state.
func (l *learner) conflict() (w words.Word, found bool) {
	for _, q := range l.basis {
		q.indegree = 0
	}
	for _, t := range l.frontier {
		t.candidates[0].indegree++
	}
	type visit struct {
		*node
		*path
		q int
	}
	for queue := []visit{{node: l.basis[0].node}}; len(queue) > 0; queue = queue[1:] {
		v := queue[0]
		if differ(v.answer, l.basis[v.q].answer) {
			return v.word(), true
		}
		for _, e := range v.edges {
			queue = append(queue, visit{e.to, &path{v.path, e.label}, l.next(v.q, e.label)})
		}
	}
	return nil, false
}
