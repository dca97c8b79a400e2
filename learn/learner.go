package learn

import (
	"cmp"
	"context"
	"slices"

	"github.com/barsat/barsat/automata"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/nf"
)

// startLearner begins with a new learner.
func (a *assistant) startLearner(alphabet nf.Alphabet) error {
	a.labels = newLabelling(a.options.Kind)
	a.latest = nil
	a.corrected = 0
	a.told = map[string]bool{}
	a.given = map[string]int{}
	arity := a.labels.grow(alphabet, a.options.Signature)
	learner, err := a.options.Algorithm(mat.Task{Kind: a.options.Kind, Arity: arity, Member: a.answerLearner})
	if err != nil {
		return err
	}
	if learner == nil {
		return badLearner("the algorithm returned nil")
	}
	a.learner = learner
	return nil
}

// maxTerms bounds the terms that are made inputs at once, as those take far more room.
const maxTerms = 16 * maxBatch

// answerLearner answers the learner's membership queries.
func (a *assistant) answerLearner(ctx context.Context, terms []mat.Term) ([]bool, error) {
	if err := cmp.Or(ctx.Err(), a.labels.check(terms)); err != nil {
		return nil, err
	}
	if a.strategy.cache && a.options.Kind != nf.Tree {
		return a.answerWords(ctx, terms)
	}
	return a.answerTerms(ctx, terms)
}

// answerWords is a shorter way to the cache's answers: nearly all queries about
// words and lassos are renamings of earlier ones, and need not be made inputs.
func (a *assistant) answerWords(ctx context.Context, words []mat.Term) ([]bool, error) {
	answers := make([]bool, len(words))
	var key []byte
	var untold []mat.Term
	var indices []int
	unboundIsNo := a.free != nil && !slices.ContainsFunc(a.labels.cycle.names, a.free.has)
	for i, w := range words {
		var unbound bool
		key, unbound = a.labels.appendKey(key[:0], w)
		if unbound && unboundIsNo {
			continue
		}
		in, ok := a.told[string(key)]
		answers[i] = in
		if !ok {
			untold = append(untold, w)
			indices = append(indices, i)
		}
	}
	a.result.CacheHits += len(words) - len(untold)
	some, err := a.answerTerms(ctx, untold)
	if err != nil {
		return nil, err
	}
	for i, w := range untold {
		key, _ = a.labels.appendKey(key[:0], w)
		a.told[string(key)] = some[i]
		answers[indices[i]] = some[i]
	}
	return answers, nil
}

func (a *assistant) answerTerms(ctx context.Context, terms []mat.Term) ([]bool, error) {
	answers := make([]bool, 0, len(terms))
	for chunk := range slices.Chunk(terms, maxTerms) {
		inputs, err := a.labels.inputs(chunk)
		if err != nil {
			return nil, err
		}
		some, err := a.memberIfAllowed(ctx, inputs)
		if err != nil {
			return nil, err
		}
		answers = append(answers, some...)
	}
	return answers, nil
}

// memberIfAllowed answers no to an input with a name that the learner's language
// does not have free, and asks the cache about the rest.
func (a *assistant) memberIfAllowed(ctx context.Context, inputs []nf.Input) ([]bool, error) {
	allowed := make([]nf.Input, 0, len(inputs))
	indices := make([]int, 0, len(inputs))
	for i, x := range inputs {
		if a.free.allow(x) {
			allowed = append(allowed, x)
			indices = append(indices, i)
		}
	}
	a.result.CacheHits += len(inputs) - len(allowed)
	some, err := a.cache.member(ctx, allowed, forLearner)
	if err != nil {
		return nil, err
	}
	answers := make([]bool, len(inputs))
	for i, index := range indices {
		answers[index] = some[i]
	}
	return answers, nil
}

// learnerHypothesis returns the learner's present hypothesis, as it stands.
func (a *assistant) learnerHypothesis(ctx context.Context) (*automata.Automaton, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t, err := a.learner.Hypothesis(ctx)
	if err != nil {
		return nil, err
	}
	a.maxStates = max(a.maxStates, t.States)
	h, err := a.labels.automaton(t)
	if err != nil {
		return nil, err
	}
	limit := a.options.MaxModelStates
	if limit > 0 && h.States() > limit && h.Trim().States() > limit {
		return nil, &nf.LimitError{Resource: ModelStates, Max: limit}
	}
	a.latest = h
	return h, nil
}

// A predictor is a learner that can run its next hypothesis without building it.
type predictor interface {
	Predict(ctx context.Context, t mat.Term) (accepted bool, err error)
}

// learnerAccepts reports whether the learner's present hypothesis accepts a term.
func (a *assistant) learnerAccepts(ctx context.Context, t mat.Term) (bool, error) {
	if err := ctx.Err(); err != nil {
		return false, err
	}
	if p, ok := a.learner.(predictor); ok {
		return p.Predict(ctx, t)
	}
	if a.latest == nil {
		if _, err := a.learnerHypothesis(ctx); err != nil {
			return false, err
		}
	}
	x, err := a.labels.input(t)
	if err != nil {
		return false, err
	}
	return a.latest.Accepts(ctx, x)
}

// extraRepeats is how often a learner may be given one counterexample, beyond
// once for each pair of a letter of it and a state of a hypothesis.
const extraRepeats = 1000

// refine gives the learner a counterexample. One that learns nothing from it
// may cause no query, and so meet no other limit.
func (a *assistant) refine(ctx context.Context, t mat.Term) error {
	x, err := a.labels.input(t)
	if err != nil {
		return err
	}
	text := x.String()
	if a.given[text] >= extraRepeats+x.Len()*a.maxStates {
		return badLearner("the learner makes no progress: it is still wrong on %s, after being told %d times", text, a.given[text])
	}
	a.given[text]++
	a.latest = nil
	return a.learner.Refine(ctx, t)
}
