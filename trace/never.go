package trace

import (
	"context"
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/traces/pattern"
)

// What a matcher takes in memory, and a partial match besides its values.
const (
	matcherBytes = 400
	partialBytes = 250
)

// Never returns patterns as a model: a step that completes one is at fault. A
// pattern that ends in "not" is judged at the end of each trace.
func Never(patterns ...*ra.Pattern) Model {
	if len(patterns) == 0 || slices.ContainsFunc(patterns, isNoPattern) {
		return Model{}
	}
	return Model{func(context.Context, *quota.Meter, int) (checker, error) {
		c := &neverChecker{patterns: patterns, actions: actions{inputs: arities{}}}
		for _, p := range patterns {
			c.matchers = append(c.matchers, (*pattern.Pattern)(p).NewMatcher(false))
			for probe := range pattern.Probes((*pattern.Pattern)(p).Written()...) {
				if in := probe.Input.Signature(); probe.Input.Plain() && !slices.Contains(c.unseen, in) {
					c.inputs.add(in.Name, in.Arity)
					c.unseen = append(c.unseen, in)
				}
			}
		}
		return c, nil
	}}
}

func isNoPattern(p *ra.Pattern) bool { return p == nil || len((*pattern.Pattern)(p).Stages()) == 0 }

type neverChecker struct {
	actions
	patterns []*ra.Pattern
	matchers []*pattern.Matcher
	unseen   []pattern.Signature // the patterns' inputs that no step has had
	others   []pattern.Signature // some that steps had meanwhile

	steps, valueBytes int // to tell the usual size of a step's values
}

func (c *neverChecker) start() run {
	return &neverRun{neverChecker: c, progress: make([]pattern.Progress, len(c.patterns))}
}

func (*neverChecker) pastEnd() verdict { return passed }

func (c *neverChecker) note(a ra.Action) {
	const maxOthers = 100
	c.steps++
	c.valueBytes += bytesOf(a.Values)
	if len(c.unseen) == 0 {
		return
	}
	seen := pattern.Signature{Name: a.Name, Arity: len(a.Values)}
	c.unseen = slices.DeleteFunc(c.unseen, func(in pattern.Signature) bool { return in == seen })
	if len(c.others) < maxOthers && !slices.Contains(c.others, seen) {
		c.others = append(c.others, seen)
	}
}

// warnings names the inputs that never occur while a similar one does, as a slip
// in a pattern would otherwise look like a pass.
func (c *neverChecker) warnings(*fit, MonitorOptions) []string {
	var warnings []string
	for _, in := range c.unseen {
		similar := func(other pattern.Signature) bool {
			_, inPatterns := c.inputs[other.Name]
			return other.Name == in.Name || !inPatterns && resembles(in.Name, other.Name)
		}
		if i := slices.IndexFunc(c.others, similar); i >= 0 {
			warnings = append(warnings, fmt.Sprintf("the pattern has %v, which never occurs; the log has %v", in, c.others[i]))
		}
	}
	return warnings
}

type neverRun struct {
	*neverChecker
	progress []pattern.Progress
	found    int // the pattern that occurred
}

func (r *neverRun) step(s ra.Step) (verdict, error) {
	r.note(s.Input)
	return r.first(func(m *pattern.Matcher, p *pattern.Progress) []pattern.Match {
		return m.Step(p, pattern.Step{Input: (*pattern.Action)(&s.Input), Output: (*pattern.Action)(s.Output)})
	}), nil
}

func (r *neverRun) end() verdict { return r.first((*pattern.Matcher).End) }

func (r *neverRun) first(matches func(*pattern.Matcher, *pattern.Progress) []pattern.Match) verdict {
	for i, m := range r.matchers {
		if matches(m, &r.progress[i]) != nil {
			r.found = i
			return failed
		}
	}
	return passed
}

func (r *neverRun) explain(f *Fault) { f.Pattern = r.patterns[r.found].String() }

func (r *neverRun) size() size {
	partials := 0
	for _, p := range r.progress {
		partials += p.Size()
	}
	return size{1 + partials, matcherBytes*len(r.matchers) + partials*(partialBytes+r.valueBytes/r.steps)}
}

func (*neverRun) stuck() bool { return false }
func (*neverRun) close()      {}
