package machine

import (
	"context"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/infer/internal/induce/corpus"
	"github.com/barsat/barsat/learn/infer/internal/induce/score"
)

// outliers returns the traces for whose sake the model says nothing somewhere: one that has
// come to an edge with another output, or the minority at an edge with no one output.
func (l *learner) outliers() []score.Outliers {
	var all []score.Outliers
	add := func(steps []int32, unchecked int) {
		group := score.Outliers{Bits: float64(unchecked) * l.prices.Transition}
		for _, at := range steps {
			group.At = append(group.At, l.position(at))
		}
		slices.SortStableFunc(group.At, func(a, b corpus.Position) int { return a.Trace - b.Trace })
		group.At = slices.CompactFunc(group.At, func(a, b corpus.Position) bool { return a.Trace == b.Trace })
		all = append(all, group)
	}
	for _, at := range l.mismatches {
		add([]int32{at}, l.steps) // as it may cost any edge on its way
	}
	for e := range l.allEdges() {
		if e.silent && 0 < len(e.minority) && 2*len(e.minority) < e.taken {
			add(e.minority, e.taken*l.steps/len(l.starts)/2) // half a trace for each visit
		}
	}
	return all
}

// retract makes the model say nothing where a trace has come to an edge with another
// output. Of the edges on that trace's way it cuts the least used: that loses least,
// and it is the likeliest to be a wrong merge.
func (l *learner) retract() {
	for _, at := range l.mismatches {
		way := l.wayTo(at)
		if way == nil {
			continue
		}
		rarest := slices.MinFunc(way, func(a, b *edge) int { return a.taken - b.taken })
		rarest.silent = rarest == way[len(way)-1]
		rarest.target = target{}
	}
}

// retractUnshown ends the model at each step that hides a fresh value, if the rest of its trace
// contradicts the model. The learner cannot follow such a trace, but a monitor does.
func (l *learner) retractUnshown() {
	var model *ra.Automaton
	for _, at := range l.unshown {
		way := l.wayTo(at)
		if way == nil || way[len(way)-1].to == nil {
			continue
		}
		if model == nil {
			model, _ = ra.New(l.definition()) // the caller meets any error again
		}
		if run, err := model.Run(context.Background(), l.Spell(l.traceAt(at)), 0); err != nil || run.Verdict == ra.Rejected {
			way[len(way)-1].target = target{}
			model = nil
		}
	}
}

// wayTo returns the edges of a trace up to and with one step, or nil if the model ends before.
func (l *learner) wayTo(last int32) []*edge {
	var way []*edge
	q := l.locations[0]
	for v := (visit{at: l.starts[l.traceAt(last)]}); ; {
		e := l.edgeOf(q, v)
		way = append(way, e)
		switch {
		case e.silent:
			return nil
		case v.at == last:
			return way
		case e.to == nil:
			return nil
		}
		q = e.to
		v = l.after(v, e.terms, nil)
	}
}

func (l *learner) conflicts() []score.Conflict {
	var conflicts []score.Conflict
	if l.tolerant {
		for _, at := range l.mismatches {
			conflicts = append(conflicts, score.Conflict{Step: l.Event(l.position(at))})
		}
	}
	if result := l.contradictions(); result.conflicts > 0 && len(conflicts) == 0 {
		other, step := l.Event(l.position(result.first[0])), l.Event(l.position(result.first[1]))
		conflicts = append(conflicts, score.Conflict{Step: step, Other: &other})
	}
	return conflicts
}
