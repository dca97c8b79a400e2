package machine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/machine/internal/tree"
	"github.com/barsat/barsat/nf"
)

// diagnose asks again after a conflict, to tell a flaky system from one that is no machine.
func (o *oracle) diagnose(ctx context.Context, c *conflict) error {
	earlier := run{steps: c.node.Suffix(o.tree.Root), shuffled: c.node.Shuffled}
	later := c.run.upTo(int(c.node.Depth))
	earlier.trace = o.vocabulary.spellTrace(earlier.steps, earlier.shuffled)
	contradiction := &ContradictionError{Earlier: earlier.trace, Later: later.trace}
	unsettled := &UnsettledError{Traces: []ra.Trace{earlier.trace, later.trace}, Err: contradiction}
	last := c.node.Depth - 1
	earlierRepeats := o.repeats(ctx, earlier)
	switch {
	case earlierRepeats && earlier.shuffled != later.shuffled && o.repeats(ctx, later):
		unsettled.Cause = "its replies depend on the order or the text of values, and a machine can only compare them for equality"
	case !earlierRepeats && withoutDigits(earlier.trace[last].Output.Name) == withoutDigits(later.trace[last].Output.Name) &&
		earlier.steps[last].Out.Name != later.steps[last].Out.Name:
		unsettled.Cause = "a number in its replies changes between runs, as a clock or a count that the reset keeps would; leave it out of the replies"
	default:
		return contradiction
	}
	return unsettled
}

// repeats reports whether the system does the same once more. If it cannot be asked, it does not.
func (o *oracle) repeats(ctx context.Context, r run) bool {
	again, err := o.playAside(ctx, play{steps: r.steps, purpose: forTesting, shuffled: r.shuffled})
	return err == nil && sameRun(r, again)
}

// withoutDigits returns a text with a 0 for each run of digits.
func withoutDigits(text string) string {
	var b strings.Builder
	inNumber := false
	for _, r := range text {
		digit := unicode.IsDigit(r)
		if !digit {
			b.WriteRune(r)
		} else if !inNumber {
			b.WriteByte('0')
		}
		inNumber = digit
	}
	return b.String()
}

// countsFrom is how many locations in a row suggest that a system counts.
const countsFrom = 32

// explainLimit adds the likely cause to a limit, if asking again or the deepest
// access trace shows one.
func (l *loop) explainLimit(ctx context.Context, limit *nf.LimitError, deepest *tree.Node) error {
	o := l.oracle
	if limit.Resource == Locations {
		if err := o.confirmAnswers(ctx); errors.As(err, new(*ContradictionError)) {
			return err
		}
	}
	var cause string
	numbered := o.numberedReplies()
	switch {
	case deepest.Depth >= countsFrom && len(numbered) >= countsFrom:
		cause = fmt.Sprintf("it seems to count, since %d replies such as %q and %q differ only in a number; leave that out of the replies",
			len(numbered), numbered[0], numbered[1])
	case deepest.Depth >= countsFrom:
		cause = "it seems to count, since each step of this trace leads to a new location; bound what it counts"
	case limit.Max >= DefaultMaxLocations && limit.Resource == Locations && l.hypothesis != nil && l.hypothesis.AtBound:
		cause = "it may hold any number of copies of a value, which the bound on names does not count; " +
			"leave out the input that copies or counts them, as in this trace"
	default:
		return limit
	}
	return &UnsettledError{Cause: cause, Traces: []ra.Trace{o.vocabulary.spellTrace(deepest.Suffix(o.tree.Root), false)}, Err: limit}
}

// numberedReplies returns the largest group of outputs that differ only in their digits.
func (o *oracle) numberedReplies() []string {
	var names []string
	for _, output := range o.vocabulary.outputs {
		names = append(names, output.name)
	}
	slices.Sort(names)
	groups := map[string][]string{}
	var largest []string
	for _, name := range names {
		shape := withoutDigits(name)
		groups[shape] = append(groups[shape], name)
		if len(groups[shape]) > len(largest) {
			largest = groups[shape]
		}
	}
	return largest
}
