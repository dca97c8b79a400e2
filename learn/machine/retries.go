package machine

import (
	"context"
	"errors"
	"slices"

	"github.com/barsat/barsat/learn/internal/pool"
)

const (
	// A reply that leads by so many votes has won, and the other retries are spared.
	winningLead = 2
	// maxReversals is how often the reply to one trace may change. A rare wrong reply
	// wins once in a while, but a system that keeps changing its mind is not deterministic.
	maxReversals = 2
)

// errRetracted says that a reply which the learner has seen was outvoted. Nothing that
// rests on it can be trusted, so the work starts again, on the answers that remain.
var errRetracted = errors.New("a reply was outvoted")

// A ballot is a reply, with how often it was given.
type ballot struct {
	run   run // it ends with the reply
	votes int
}

// retry settles each conflict of a run, and plays again until a run agrees with the tree.
func (o *oracle) retry(ctx context.Context, p play, r run) error {
	for tries := 0; ; tries++ {
		c := o.add(r)
		if c == nil {
			return o.journal.write(r)
		}
		if tries == o.retries*playsPerVote {
			return o.diagnose(ctx, c) // it is always outvoted, so something else differs
		}
		kept, err := o.settle(ctx, c)
		if err == nil && kept {
			r, err = o.playAside(ctx, p)
		}
		if err != nil {
			return err
		}
	}
}

// settle asks again after a conflict, and leaves in the tree the reply that has the
// majority. It reports whether that is the earlier one.
func (o *oracle) settle(ctx context.Context, c *conflict) (kept bool, err error) {
	depth := int(c.node.Depth)
	earlier := run{steps: c.node.Suffix(o.tree.Root)}
	ballots := []ballot{{earlier, 1}, {c.run.upTo(depth), 1}}
	if c.node.Confirmed {
		ballots[0].votes++
	}
	again := play{steps: earlier.steps, purpose: forTesting, shuffled: c.node.Shuffled}
	asked := 0
	for tries := 0; asked < o.retries && tries < o.retries*playsPerVote && lead(ballots) < winningLead; tries++ {
		r, err := o.playAside(ctx, again)
		if err != nil {
			return false, err
		}
		if commonSteps(r, earlier) < depth-1 {
			continue // another wrong reply came first
		}
		asked++
		ballots = withVote(ballots, r)
	}
	if lead(ballots) == 0 {
		return false, o.diagnose(ctx, c)
	}
	lost := ballots[1].run
	o.outvoted.note(o.vocabulary.spellTrace(lost.steps, lost.shuffled))
	if winner := ballots[0].run; !sameRun(winner, earlier) {
		return false, o.reverse(ctx, c, winner)
	}
	c.node.Confirmed = true
	return true, nil
}

// withVote counts a run, and returns the ballots with the most votes first.
func withVote(ballots []ballot, r run) []ballot {
	i := slices.IndexFunc(ballots, func(b ballot) bool { return sameRun(b.run, r) })
	if i < 0 {
		return append(ballots, ballot{r, 1})
	}
	ballots[i].votes++
	slices.SortStableFunc(ballots, func(a, b ballot) int { return b.votes - a.votes })
	return ballots
}

func lead(ballots []ballot) int { return ballots[0].votes - ballots[1].votes }

// reverse puts the reply that has won in place of the tree's.
func (o *oracle) reverse(ctx context.Context, c *conflict, winner run) error {
	reversals := o.reversals[c.node] + 1
	if reversals > maxReversals {
		return o.diagnose(ctx, c)
	}
	seen := !c.node.Hidden()
	if seen {
		o.tree.HideAll()
		o.answers = nil
	}
	o.tree.Remove(c.node)
	end, _ := addRun(o.tree, winner, true)
	o.reversals[end] = reversals
	// To a later run, the first line takes back the old reply, and the second gives the new one.
	if err := errors.Join(o.journal.write(winner), o.journal.write(winner)); err != nil {
		return err
	}
	if seen {
		return errRetracted
	}
	return nil
}

// playAside plays on some job, and keeps the run out of the tree and the journal.
func (o *oracle) playAside(ctx context.Context, p play) (r run, err error) {
	p.afresh = true
	err = pool.Stream(ctx, o.sessions, []play{p},
		func(ctx context.Context, s *session, p play) (run, error) {
			defer s.forget()
			return s.play(ctx, p)
		},
		func(_ int, played run) error {
			r = played
			o.played()
			return nil
		})
	return r, err
}
