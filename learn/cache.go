package learn

import (
	"cmp"
	"context"
	"slices"

	"github.com/barsat/barsat/learn/internal/answers"
	"github.com/barsat/barsat/learn/internal/suite"
	"github.com/barsat/barsat/nf"
)

// maxBatch bounds one call of a teacher's Member, so that answers are stored
// and progress is reported at a steady pace.
const maxBatch = 1024

// A cache is the one way to a teacher's Member. It asks about each class of
// α-equivalent inputs once, and keeps the constants, the limit and the counts.
type cache struct {
	oracle    Oracle
	options   *Options
	strategy  *strategy
	constants constants
	counts    *Counts
	report    func() // called after each batch

	answers answers.Table[string, bool] // by normal form
	marks   []marks                     // for each entry of answers
	// evidence is what each hypothesis is checked against before the teacher sees
	// it: all answers but the tests that were answered no, which are too many.
	evidence []query
	// rejectedTests are those, as text, which takes least room. They are kept only
	// if answers are confirmed, and only a last hypothesis is checked against them.
	rejectedTests []string
}

// marks say what has become of a class of inputs.
type marks struct {
	queued   bool // it has been put in a batch for the teacher
	restored bool // its answer is from the store, so the teacher is not asked even without a cache
	evidence bool // it is among the evidence
	reliedOn bool // the learner has had its answer
}

// A fact is an input, and whether the teacher's language contains it.
type fact struct {
	input nf.Input
	in    bool
}

// A query is an input, and the entry of its class.
type query struct {
	input nf.Input
	entry answers.Entry
}

// A purpose is why a query is asked.
type purpose uint8

const (
	forLearner purpose = iota
	forTest
	forConfirmation
)

// testOracle is the Oracle of a [Question].
type testOracle struct{ cache *cache }

func (o testOracle) Member(ctx context.Context, inputs []nf.Input) ([]bool, error) {
	return o.cache.member(ctx, inputs, forTest)
}

func (c *cache) member(ctx context.Context, inputs []nf.Input, why purpose) ([]bool, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	const ruledOut = -1 // by the constants
	entries := make([]answers.Entry, len(inputs))
	var unknown []query
	for i, x := range inputs {
		if x.Kind() != c.options.Kind {
			return nil, wrongKind("query", x, c.options.Kind)
		}
		if !c.constants.allow(x) {
			c.counts.CacheHits++
			entries[i] = ruledOut
			continue
		}
		e, known := c.lookUp(x, why)
		entries[i] = e
		if !known {
			c.marks[e].queued = true
			unknown = append(unknown, query{x, e})
		}
	}
	if err := c.askWithinLimit(ctx, unknown, why); err != nil {
		return nil, err
	}
	results := make([]bool, len(inputs))
	for i, e := range entries {
		if e == ruledOut {
			continue
		}
		results[i] = c.answer(e)
		if why == forLearner {
			c.relyOn(query{inputs[i], e})
		} else if results[i] {
			c.addEvidence(query{inputs[i], e})
		}
	}
	return results, nil
}

// lookUp returns the entry of x, and whether the teacher can be spared the query.
func (c *cache) lookUp(x nf.Input, why purpose) (e answers.Entry, known bool) {
	normal := nf.Normal(x)
	e = c.entry(normal)
	_, answered := c.answers.Answer(e)
	if !answered && !c.marks[e].queued {
		if !c.restore(e, normal) {
			return e, false
		}
		c.counts.StoreHits++
		c.noteTest(query{x, e}, why)
		return e, true
	}
	if why == forLearner && !c.strategy.cache && !c.marks[e].restored {
		return e, false
	}
	c.counts.CacheHits++
	return e, true
}

func (c *cache) entry(normal string) answers.Entry {
	e := c.answers.Add(normal)
	if int(e) == len(c.marks) {
		c.marks = append(c.marks, marks{})
	}
	return e
}

func (c *cache) answer(e answers.Entry) bool {
	in, _ := c.answers.Answer(e)
	return in
}

// restore takes an entry's answer from the store, and reports whether it had one.
func (c *cache) restore(e answers.Entry, normal string) bool {
	if c.options.Store == nil {
		return false
	}
	in, ok := c.options.Store.Lookup(normal)
	if !ok {
		return false
	}
	c.answers.Record(e, in)
	c.marks[e].restored = true
	if store, ok := c.options.Store.(ConfirmingStore); ok && store.Confirmed(normal) {
		c.answers.Confirm(e, in)
	}
	return true
}

func (c *cache) relyOn(q query) {
	c.marks[q.entry].reliedOn = true
	c.addEvidence(q)
}

func (c *cache) addEvidence(q query) {
	if !c.marks[q.entry].evidence {
		c.marks[q.entry].evidence = true
		c.evidence = append(c.evidence, q)
	}
}

// noteTest keeps a query that has just got its answer, if it is a rejected test.
func (c *cache) noteTest(q query, why purpose) {
	if why == forTest && c.strategy.confirm && !c.answer(q.entry) {
		c.rejectedTests = append(c.rejectedTests, q.input.String())
	}
}

// addCounterexample takes the answer that a counterexample carries.
func (c *cache) addCounterexample(f fact) error {
	if undeclared := c.constants.undeclared(f.input); len(undeclared) > 0 && f.in {
		return &ConstantError{f.input, undeclared[0]}
	}
	e := c.entry(nf.Normal(f.input))
	if !c.answers.Record(e, f.in) {
		return &ContradictionError{f.input, !f.in}
	}
	c.addEvidence(query{f.input, e})
	return nil
}

func (c *cache) askWithinLimit(ctx context.Context, queries []query, why purpose) error {
	allowed := min(len(queries), c.options.MaxQueries-c.counts.MembershipQueries-c.counts.TestQueries)
	if err := c.ask(ctx, queries[:allowed], why); err != nil {
		return err
	}
	if allowed < len(queries) {
		return &nf.LimitError{Resource: nf.Queries, Max: c.options.MaxQueries}
	}
	return nil
}

func (c *cache) ask(ctx context.Context, queries []query, why purpose) error {
	for batch := range slices.Chunk(queries, maxBatch) {
		if err := c.askBatch(ctx, batch, why); err != nil {
			return err
		}
		c.report()
	}
	return nil
}

func (c *cache) askBatch(ctx context.Context, batch []query, why purpose) error {
	inputs := make([]nf.Input, len(batch))
	for i, q := range batch {
		x, err := suite.Apart(q.input, c.options.Constants)
		if err != nil {
			return err
		}
		inputs[i] = x
	}
	err := stream(ctx, c.oracle, inputs, func(i int, in bool) error {
		c.count(why)
		return c.record(query{inputs[i], batch[i].entry}, in)
	})
	if c.options.Store != nil {
		err = cmp.Or(err, c.options.Store.Sync())
	}
	if err != nil {
		return err
	}
	for _, q := range batch { // in their order, and not in that of the answers
		c.noteTest(q, why)
	}
	return nil
}

func (c *cache) count(why purpose) {
	switch why {
	case forLearner:
		c.counts.MembershipQueries++
	case forTest:
		c.counts.TestQueries++
	case forConfirmation:
		c.counts.ConfirmingQueries++
	}
}

// record takes an answer that the teacher has just given.
func (c *cache) record(q query, in bool) error {
	if !c.answers.Confirm(q.entry, in) {
		return &ContradictionError{q.input, !in}
	}
	if c.options.Store == nil {
		return nil
	}
	if store, ok := c.options.Store.(ConfirmingStore); ok && c.answers.Confirmed(q.entry) {
		return store.Confirm(q.input, in)
	}
	return c.options.Store.Record(q.input, in)
}
