package machine

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/internal/pool"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// An oracle is the one way to a system. It asks only what the tree lacks.
type oracle struct {
	tree       *tree.Tree
	vocabulary *vocabulary
	budget     *budget
	sessions   *pool.Pool[*session]
	votes      int
	retries    int
	reversals  map[*tree.Node]int // how often retries have changed the reply there
	outvoted   outvoting
	trusted    bool                                          // one reply is as good as two
	journal    *journal                                      // nil if there is none
	answers    []*tree.Node                                  // the ends of the learner's queries, which its hypotheses rest on
	played     func()                                        // called after each play
	watch      func(context.Context, ra.Trace, Player) error // may be nil
	playing    bool                                          // a Player asks, whose traces are not watched
	inputsLeft int                                           // of the tests that are being played, as an estimate
}

func (o *oracle) progress() Progress {
	return Progress{Counts: o.budget.counts(), InputsLeft: o.inputsLeft}
}

func newOracle(ctx context.Context, v *vocabulary, o Options) (*oracle, error) {
	r := &oracle{
		tree:       tree.New(len(v.Constants)),
		vocabulary: v,
		budget:     &budget{maxQueries: o.MaxQueries, maxInputs: o.MaxInputs},
		votes:      o.Votes,
		retries:    o.Retries,
		reversals:  map[*tree.Node]int{},
		trusted:    o.Votes > 1,
		played:     func() {},
		watch:      o.Watch,
	}
	var err error
	if o.Journal != "" {
		if r.journal, err = openJournal(o.Journal, r.tree, r.vocabulary); err != nil {
			return nil, err
		}
	}
	r.sessions, err = pool.Start(o.Jobs, func(job int) (*session, error) {
		system, err := v.Start(ctx, job)
		if err == nil && system == nil {
			err = errors.New("the subject's Start returned no system")
		}
		return &session{system: system, vocabulary: r.vocabulary, budget: r.budget}, err
	}, (*session).close)
	if err != nil {
		return nil, errors.Join(err, r.journal.close())
	}
	return r, nil
}

func (o *oracle) warnings() []string { return append(o.journal.warnings(), o.outvoted.warnings()...) }

func (o *oracle) close() error { return errors.Join(o.journal.close(), o.sessions.Close()) }

// Ask answers a query of the learner.
func (o *oracle) Ask(ctx context.Context, q tree.Query) (tree.Answer, error) {
	now := o.tree.Now()
	answer, err := o.ask(ctx, q, forLearning, false)
	if err == nil && o.tree.Now() != now {
		o.answers = append(o.answers, answer.End)
	}
	return answer, err
}

func (o *oracle) ask(ctx context.Context, q tree.Query, why purpose, shuffled bool) (tree.Answer, error) {
	answer, known := q.LookupHidden()
	for !known || why == forTesting && o.doubts(answer) {
		p := o.newPlay(q, answer.End, why, shuffled)
		p.afresh = known
		if err := o.playAll(ctx, p); err != nil {
			return tree.Answer{}, err
		}
		answer, known = q.LookupHidden()
	}
	isNew := answer.End.Hidden()
	o.tree.Reveal(answer.End)
	if isNew {
		return answer, o.showTrace(ctx, answer.End)
	}
	return answer, nil
}

// doubts reports whether a failed test is to be played again before anything is built on it.
func (o *oracle) doubts(a tree.Answer) bool {
	return o.retries > 0 && !a.Agreed && a.End.Hidden() && !a.End.Confirmed
}

// newPlay returns the play of a query that the tree answers up to a node.
func (o *oracle) newPlay(q tree.Query, reached *tree.Node, why purpose, shuffled bool) play {
	steps := append(q.From.Suffix(o.tree.Root), q.Steps...)
	return play{steps: steps, known: reached.Suffix(o.tree.Root), purpose: why, shuffled: shuffled}
}

// replay returns the play that asks for a node's outputs again, with its values
// in another order.
func (o *oracle) replay(n *tree.Node) play {
	p := o.newPlay(tree.Query{From: n}, n, forTesting, !n.Shuffled)
	p.afresh = true
	return p
}

// Confirm asks for a node's outputs a second time, unless that has been done.
func (o *oracle) Confirm(ctx context.Context, n *tree.Node) error {
	if n.Confirmed {
		return nil
	}
	return o.playAll(ctx, o.replay(n))
}

// confirmAnswers confirms all that the learner has asked.
func (o *oracle) confirmAnswers(ctx context.Context) error {
	var plays []play
	covered := map[*tree.Node]bool{}
	for _, n := range slices.Backward(o.answers) { // a later answer may extend an earlier one
		if !n.Confirmed && !covered[n] {
			plays = append(plays, o.replay(n))
		}
		for ; n != nil && !covered[n]; n = n.Parent {
			covered[n] = true
		}
	}
	return o.playAll(ctx, plays...)
}

// playAll shares plays among the jobs, and adds their runs to the tree, hidden.
func (o *oracle) playAll(ctx context.Context, plays ...play) error {
	type outcome struct {
		session *session
		run     run
		err     error
	}
	disputed := map[int]run{} // by the index of its play
	err := pool.Stream(ctx, o.sessions, plays, func(ctx context.Context, s *session, p play) (outcome, error) {
		if o.votes > 1 {
			r, err := s.vote(ctx, p, o.votes)
			return outcome{s, r, err}, nil
		}
		r, err := s.play(ctx, p)
		return outcome{s, r, err}, nil
	}, func(i int, out outcome) error {
		defer o.played()
		o.outvoted.note(out.run.outvoted)
		c := o.add(out.run)
		if c != nil && o.retries > 0 {
			disputed[i] = out.run
			out.session.forget()
			return out.err
		}
		// Even a run that failed has answers to keep.
		if err := o.journal.record(out.session, out.run); err != nil {
			return err
		}
		if c != nil {
			return c
		}
		return out.err
	})
	if c, ok := errors.AsType[*conflict](err); ok {
		return o.diagnose(ctx, c)
	}
	for _, i := range slices.Sorted(maps.Keys(disputed)) {
		if err == nil {
			err = o.retry(ctx, plays[i], disputed[i])
		}
	}
	return err
}

// A conflict is a run whose output differs from that of a node.
type conflict struct {
	node *tree.Node
	run  run
}

func (*conflict) Error() string { return "a reply contradicts an earlier one" }

// add adds a run to the tree, and returns nil unless it contradicts that.
func (o *oracle) add(r run) *conflict {
	if n, agrees := addRun(o.tree, r, o.trusted); !agrees {
		return &conflict{n, r}
	}
	return nil
}

// addRun adds a run to a tree. It returns the node where the run ends, or else
// the one that it contradicts.
func addRun(t *tree.Tree, r run, confirmed bool) (end *tree.Node, agrees bool) {
	n := t.Root
	for i, step := range r.steps {
		var known bool
		n, known = t.Add(n, step)
		switch {
		case !known:
			n.Shuffled = r.shuffled
			n.Confirmed = confirmed
		case !n.Out.Equal(step.Out):
			return n, false
		case i >= r.from:
			n.Confirmed = true
		}
	}
	return n, true
}
