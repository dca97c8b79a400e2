package fdfa

import (
	"context"
	"slices"

	"github.com/barsat/barsat/internal/numbered/period"
	"github.com/barsat/barsat/learn/internal/words"
	"github.com/barsat/barsat/learn/mat"
)

// A lasso is the infinite word stem loop^ω.
type lasso struct{ stem, loop words.Word }

// term returns the shortest spelling of x, which is unique.
func (x lasso) term() mat.Term {
	labels := slices.Concat(x.stem, x.loop)
	stem, loop := period.Shortest(labels, len(x.stem))
	return mat.Term{Labels: labels[:stem+loop], Stem: stem}
}

func key(t mat.Term) string { return words.Key(t.Stem, t.Labels) }

// An oracle asks about each infinite word once, however it is cut or unrolled.
// The word learners start again now and then, and this makes that free.
type oracle struct {
	member   func(context.Context, []mat.Term) ([]bool, error)
	known    map[string]bool
	rejected []lasso // the known ones, in order
}

func (o *oracle) ask(ctx context.Context, batch ...lasso) ([]bool, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	keys := make([]string, len(batch))
	var terms []mat.Term
	var asked []string
	for i, x := range batch {
		t := x.term()
		keys[i] = key(t)
		if _, ok := o.known[keys[i]]; !ok {
			o.known[keys[i]] = false // until the answer comes
			terms = append(terms, t)
			asked = append(asked, keys[i])
		}
	}
	if len(terms) > 0 {
		answers, err := o.member(ctx, terms)
		if err != nil {
			return nil, err
		}
		for i, k := range asked {
			o.record(k, terms[i], answers[i])
		}
	}
	answers := make([]bool, len(batch))
	for i, k := range keys {
		answers[i] = o.known[k]
	}
	return answers, nil
}

func (o *oracle) record(key string, t mat.Term, in bool) {
	o.known[key] = in
	if !in {
		o.rejected = append(o.rejected, lasso{t.Labels[:t.Stem], t.Labels[t.Stem:]})
	}
}

// addAnswer takes an answer, and reports whether it agrees with what is known.
func (o *oracle) addAnswer(x lasso, in bool) bool {
	t := x.term()
	k := key(t)
	if _, ok := o.known[k]; !ok {
		o.record(k, t, in)
	}
	return o.known[k] == in
}
