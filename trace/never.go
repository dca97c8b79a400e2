package trace

import (
	"slices"
	"time"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/traces/pattern"
	"github.com/barsat/barsat/nf"
)

// progressBytes is what a trace takes in memory for each pattern, with no partial match.
const progressBytes = 48

// patternModel returns the model of some rules. If they are apart, a trace that has
// broken one is still held to the others.
func patternModel(rules []ra.Rule, apart bool) Model {
	if len(rules) == 0 || slices.ContainsFunc(rules, func(r ra.Rule) bool { return r.Pattern == nil || len(partsOf(r.Pattern).Stages()) == 0 }) {
		return Model{}
	}
	return Model{func(meter *quota.Meter, o MonitorOptions) (checker, error) {
		c := &neverChecker{meter: meter, rules: rules, all: o.All, apart: apart || o.All, due: make([]bool, len(rules))}
		var patterns []*ra.Pattern
		for _, r := range rules {
			patterns = append(patterns, r.Pattern)
			c.matchers = append(c.matchers, partsOf(r.Pattern).NewMatcher(meter, o.All))
		}
		c.vocabulary = newVocabulary(patterns)
		return c, nil
	}}
}

func partsOf(p *ra.Pattern) *pattern.Pattern { return (*pattern.Pattern)(p) }

func patternStep(e *Event, note []byte) pattern.Step {
	s := pattern.Step{Input: (*pattern.Action)(&e.Step.Input), Output: (*pattern.Action)(e.Step.Output), Time: e.Time, Note: note}
	if e.showsEmpty { // no name matches that, as in a model
		s.Output = &pattern.Action{Name: s.Output.Name, Values: slices.Clone(s.Output.Values)}
		for i, value := range s.Output.Values {
			if value == lex.Blank {
				s.Output.Values[i] = ra.Empty
			}
		}
	}
	return s
}

type neverChecker struct {
	*vocabulary
	meter      *quota.Meter
	rules      []ra.Rule
	matchers   []*pattern.Matcher
	all, apart bool
	due        []bool // for each rule, whether some trace is pending

	steps, noteBytes int // to tell the usual size of a step
}

func (c *neverChecker) start() run {
	return &neverRun{checker: c, rules: make([]ruleRun, len(c.rules))}
}

func (*neverChecker) pastEnd() ra.Verdict { return ra.Accepted }

func (c *neverChecker) warnings(*fit) []nf.Warning { return c.vocabulary.warnings("the pattern") }

// longestWait returns the longest time that any pattern has after "within", or 0.
func (c *neverChecker) longestWait() (wait time.Duration) {
	for _, r := range c.rules {
		for _, st := range partsOf(r.Pattern).Stages() {
			wait = max(wait, st.Within)
		}
	}
	return wait
}

type neverRun struct {
	checker *neverChecker
	rules   []ruleRun
}

type ruleRun struct {
	pattern.Progress
	broken bool // its one fault has been reported
}

func (r *neverRun) step(e *Event, note []byte) (outcome, error) {
	r.checker.steps++
	r.checker.noteBytes += len(note)
	r.checker.note(e.Step)
	s := patternStep(e, note)
	o := r.judge(func(m *pattern.Matcher, p *pattern.Progress) []pattern.Match { return m.Step(p, s) })
	return o, r.checker.meter.Err()
}

func (r *neverRun) end() outcome { return r.judge((*pattern.Matcher).End) }

// expire rejects the trace for each deadline that is before now.
func (r *neverRun) expire(now time.Time) outcome {
	return r.judge(func(m *pattern.Matcher, p *pattern.Progress) []pattern.Match { return m.Expire(p, now) })
}

// judge asks the matcher of each rule that is not yet broken.
func (r *neverRun) judge(ask func(*pattern.Matcher, *pattern.Progress) []pattern.Match) outcome {
	o := outcome{verdict: ra.Accepted}
	for i, m := range r.checker.matchers {
		state, rule := &r.rules[i], r.checker.rules[i]
		if state.broken {
			continue
		}
		for _, match := range ask(m, &state.Progress) {
			o.verdict = ra.Rejected
			o.faults = append(o.faults, Fault{Rule: rule.Name, Pattern: rule.Pattern.String(), Values: match.Values, Deadline: match.Deadline, notes: match.Notes})
			if !r.checker.all {
				*state = ruleRun{broken: true}
			}
		}
		if state.broken && !r.checker.apart {
			return o
		}
		o.goesOn = r.checker.apart && (o.goesOn || !state.broken)
	}
	return o
}

// deadline returns the first that is due, if any is.
func (r *neverRun) deadline() (first time.Time, due bool) {
	for i, m := range r.checker.matchers {
		if at, ok := m.Deadline(&r.rules[i].Progress); ok && (!due || at.Before(first)) {
			first, due = at, true
		}
	}
	return first, due
}

func (r *neverRun) owes() bool {
	for i, m := range r.checker.matchers {
		if m.Open(&r.rules[i].Progress) {
			return true
		}
	}
	return false
}

func (r *neverRun) noteDue() {
	for i, m := range r.checker.matchers {
		r.checker.due[i] = r.checker.due[i] || m.Open(&r.rules[i].Progress)
	}
}

func (r *neverRun) status() status {
	stepBytes := 2 * r.checker.noteBytes / max(1, r.checker.steps) // its note, and its values
	s := status{states: 1, atStart: true}
	for i, m := range r.checker.matchers {
		partials := r.rules[i].Size()
		s.states += partials
		s.bytes += progressBytes + partials*(m.EntryBytes()+stepBytes)
		s.atStart = s.atStart && partials == 0 && !r.rules[i].broken
	}
	return s
}

func (*neverRun) locations() []string { return nil }
func (*neverRun) close()              {}
