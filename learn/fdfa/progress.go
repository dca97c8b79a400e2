package fdfa

import (
	"context"
	"slices"

	"github.com/barsat/barsat/learn/internal/words"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/learn/ttt"
	"github.com/barsat/barsat/nf"
)

// progress is the progress automaton of a head, and its learner. Its language
// is the loops v of the head for which access v^ω is in the target.
type progress struct {
	lead    *leading
	head    int
	learner mat.Learner
	asked   []answered

	loops      dfa                // the hypothesis, cut down to the loops of the head
	components map[int]*component // by their state in loops
}

// answered is a word that the learner has the answer to.
type answered struct {
	word    words.Word
	returns bool // it was a loop of the head then
}

func newProgress(ctx context.Context, lead *leading, head int) (*progress, error) {
	p := &progress{lead: lead, head: head}
	var err error
	p.learner, err = ttt.New(mat.Task{Kind: nf.Word, Arity: make([]int, lead.labels), Member: p.member})
	if err != nil {
		return nil, err
	}
	return p, p.update(ctx)
}

// member answers the word learner. Only loops cost a query.
func (p *progress) member(ctx context.Context, terms []mat.Term) ([]bool, error) {
	answers := make([]bool, len(terms))
	var batch []lasso
	var indices []int
	for i, t := range terms {
		returns := p.lead.returns(p.head, t.Labels)
		p.asked = append(p.asked, answered{slices.Clone(t.Labels), returns})
		if returns {
			batch = append(batch, lasso{p.lead.access[p.head], t.Labels})
			indices = append(indices, i)
		}
	}
	in, err := p.lead.oracle.ask(ctx, batch...)
	if err != nil {
		return nil, err
	}
	for j, i := range indices {
		answers[i] = in[j]
	}
	return answers, nil
}

// stale reports whether the leading automaton has changed an answer that the learner got.
func (p *progress) stale() bool {
	return slices.ContainsFunc(p.asked, func(a answered) bool { return p.lead.returns(p.head, a.word) != a.returns })
}

// refine takes a loop on which the progress automaton is wrong.
func (p *progress) refine(ctx context.Context, loop words.Word) error {
	p.asked = append(p.asked, answered{loop, true})
	if err := p.learner.Refine(ctx, mat.Term{Labels: loop}); err != nil {
		return err
	}
	return p.update(ctx)
}

// update builds loops: the product of the hypothesis and the leading automaton.
func (p *progress) update(ctx context.Context) error {
	t, err := p.learner.Hypothesis(ctx)
	if err != nil {
		return err
	}
	accepting := make([]bool, t.States)
	for _, q := range t.Accept {
		accepting[q] = true
	}
	type pair struct{ lead, own int }
	pairs := []pair{{p.head, 0}}
	number := map[pair]int{{p.head, 0}: 0}
	var d dfa
	for i := 0; i < len(pairs); i++ {
		from := pairs[i]
		next := make([]int, p.lead.labels)
		for label := range next {
			to := pair{p.lead.step(from.lead, label), t.Rules[from.own*len(next)+label].To[0]}
			if to.lead < p.head {
				next[label] = dead
				continue
			}
			if _, ok := number[to]; !ok {
				number[to] = len(pairs)
				pairs = append(pairs, to)
			}
			next[label] = number[to]
		}
		d.next = append(d.next, next)
		d.accepting = append(d.accepting, from.lead == p.head && accepting[from.own])
	}
	p.loops = d.trim()
	p.components = map[int]*component{}
	return nil
}

// power returns a power of the loop that is rejected, or else an accepted one
// whose own powers all lead to the same state.
func (p *progress) power(loop words.Word) (_ words.Word, accepted bool) {
	once, twice := 0, 0
	for n := 1; ; n++ {
		once = p.loops.read(once, loop)
		twice = p.loops.read(p.loops.read(twice, loop), loop)
		if !p.loops.final(once) || once == twice {
			return slices.Repeat(loop, n), p.loops.final(once)
		}
	}
}

// component returns the component of an accepted power.
func (p *progress) component(z words.Word) *component {
	f := p.loops.read(0, z)
	if p.components[f] == nil {
		p.components[f] = &component{p, z, p.loops.including(f)}
	}
	return p.components[f]
}
