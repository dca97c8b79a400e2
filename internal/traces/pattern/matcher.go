package pattern

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"github.com/barsat/barsat/internal/limits/quota"
)

// What a partial match takes in memory, besides the text of its step, and for each name.
const (
	entryBytes = 320
	valueBytes = 16
)

// A Matcher looks for a pattern in traces, a step at a time. For each trace it keeps
// one partial match for each choice of the values that are still needed, and finds
// them by those values, so a step does not take longer as they grow in number.
// It is not safe for concurrent use.
type Matcher struct {
	bindings
	plans  []plan
	tables int
	all    bool
	steps  int // counts those of all traces, which also orders the steps of each

	// The call at hand.
	trace *Progress
	step  Step
	note  string // a copy of step.Note, once one is needed
	found []*entry
	made  int // how many entries it has made
}

// A Progress is what a [Matcher] knows of one trace. The zero Progress is the start.
type Progress struct {
	tables   []table
	size     int
	reported map[string]int // the step at which some values were last in a match
}

// A Step is a step of a trace.
type Step struct {
	Input, Output *Action // Output may be nil
	Time          time.Time
	Note          []byte // anything by which the caller will know the step in a Match
}

// A Match is an occurrence of a pattern.
type Match struct {
	Values   map[string]string // by name
	Notes    []string          // of the steps that matched the wanted ones
	Deadline time.Time         // if the pattern ends in "not ... within"
}

// NewMatcher returns a matcher. If all is set, it finds a match for each set of values, and
// the same values again only in a match that begins after their last one. Otherwise it finds
// one match, after which the trace's Progress is of no more use.
//
// One step can make very many partial matches. Once the meter has failed, the results
// mean nothing.
func (p *Pattern) NewMatcher(meter *quota.Meter, all bool) *Matcher {
	m := &Matcher{bindings: newBindings(meter, p), all: all}
	m.plans, m.tables = p.makePlans(all)
	return m
}

// EntryBytes returns about what each choice of values takes in memory, besides their text.
func (m *Matcher) EntryBytes() int { return entryBytes + valueBytes*len(m.values) }

// Size returns how many choices of values are held. With none, the trace is as at its start.
func (t *Progress) Size() int { return t.size + len(t.reported) }

// Step reads the next step of a trace, and returns the matches that end with it. For a
// pattern that ends in "not", only [Matcher.Expire] and [Matcher.End] can tell.
func (m *Matcher) Step(t *Progress, s Step) []Match {
	m.steps++
	m.trace = t
	m.step = s
	m.note = ""
	m.made = 0
	// From the last stage back, so that a step serves a match only once.
	for i := len(m.plans) - 1; i >= 0; i-- {
		pl := &m.plans[i]
		if pl.Wanted != nil && pl.Within > 0 {
			m.dropLate(i, s.Time, func(*entry) {})
		}
		if i > 0 && t.size == 0 {
			continue
		}
		for j := range pl.Wanted {
			if m.bind(&pl.Wanted[j], s.Input, s.Output) {
				m.advance(i, j)
			}
		}
		for j := range pl.Forbidden {
			if m.bind(&pl.Forbidden[j], s.Input, s.Output) {
				m.forbid(i, j)
			}
		}
		if i > 0 && len(pl.Guessed) > 0 {
			m.dropHarmless(pl)
		}
	}
	return m.matches()
}

// Matches reports whether a step matches a pattern that [Pattern.IsStep].
func (m *Matcher) Matches(s Step) bool {
	wanted := m.plans[0].Wanted
	for i := range wanted {
		if m.bind(&wanted[i], s.Input, s.Output) {
			return true
		}
	}
	return false
}

// Open reports whether a match would occur if no more steps came.
func (m *Matcher) Open(t *Progress) bool { return m.oldest(t) != nil }

// Deadline returns the time after which [Matcher.Expire] has a match, if there is one.
func (m *Matcher) Deadline(t *Progress) (time.Time, bool) {
	if e := m.oldest(t); e != nil && m.last().Within > 0 {
		return e.due, true
	}
	return time.Time{}, false
}

// Expire returns the matches whose deadline is before now.
func (m *Matcher) Expire(t *Progress, now time.Time) []Match {
	m.trace = t
	if m.last().Within > 0 {
		m.dropLate(len(m.plans)-1, now, m.complete)
	}
	return m.matches()
}

// End returns the matches that occur if the trace ends here. Those that wait for a
// deadline are not among them.
func (m *Matcher) End(t *Progress) []Match {
	m.trace = t
	for e := m.oldest(t); e != nil && m.last().Within == 0; e = e.next {
		m.complete(e)
	}
	return m.matches()
}

func (m *Matcher) last() *plan { return &m.plans[len(m.plans)-1] }

// oldest returns the first partial match that waits in the last stage, or nil.
func (m *Matcher) oldest(t *Progress) *entry {
	if t.size == 0 {
		return nil
	}
	return t.tables[m.last().waiting.table].first
}

func (m *Matcher) table(s store) *table {
	if m.trace.tables == nil {
		m.trace.tables = make([]table, m.tables)
	}
	return &m.trace.tables[s.table]
}

func (m *Matcher) add(s store, e *entry) {
	m.table(s).add(e)
	m.table(s).grown = m.steps
	m.trace.size++
}

func (m *Matcher) remove(s store, e *entry) {
	m.table(s).remove(e)
	m.trace.size--
}

// agreeing calls visit with each entry of a store that agrees with the bindings, and
// with its values bound, until visit returns false.
func (m *Matcher) agreeing(s store, visit func(*entry) bool) bool {
	return m.trace.size == 0 || m.table(s).each(m.among(s.key), m.values, func(e *entry) bool {
		return m.with(e, func() bool { return visit(e) })
	})
}

// waiting is [Matcher.agreeing] for the partial matches at stage i. Those of a deferred stage
// are not stored, so it joins them from those of the stage before and the occurrences.
func (m *Matcher) waiting(i int, visit func(*entry) bool) bool {
	switch {
	case i == 0:
		return visit(&entry{began: m.steps})
	case !m.plans[i].deferred:
		return m.agreeing(m.plans[i].waiting, visit)
	}
	return m.waiting(i-1, func(p *entry) bool {
		for j, s := range m.plans[i].occurrences {
			goesOn := m.table(s).each(m.among(s.key), m.values, func(first *entry) bool {
				o := first.after(p.since)
				if o == nil {
					return true
				}
				return m.with(o, func() bool {
					if !m.allow(&m.plans[i-1].Wanted[j]) {
						return true
					}
					return visit(&entry{began: p.began, since: o.since, steps: &notes{p.steps, o.steps.note}})
				})
			})
			if !goesOn {
				return false
			}
		}
		return true
	})
}

// after returns the first of an entry's occurrences that comes after a step, or nil.
func (e *entry) after(step int) *entry {
	if e.since > step {
		return e
	}
	if i := sort.Search(len(e.again), func(i int) bool { return e.again[i].since > step }); i < len(e.again) {
		return e.again[i]
	}
	return nil
}

// extend returns a partial match with the step at hand added, and with the bindings.
func (m *Matcher) extend(p *entry) *entry {
	if m.note == "" {
		m.note = string(m.step.Note)
	}
	m.made++
	m.meter.States(m.made)
	m.meter.Fits(m.made * m.EntryBytes())
	return &entry{values: m.copy(), began: p.began, since: m.steps, steps: &notes{p.steps, m.note}}
}

// advance extends the partial matches at stage i by its wanted step j, which is bound.
func (m *Matcher) advance(i, j int) {
	pl, next := &m.plans[i], &m.plans[i+1]
	if next.deferred {
		m.noteOccurrence(pl, next.occurrences[j])
		return
	}
	completes := next.Wanted == nil && len(next.Forbidden) == 0
	m.waiting(i, func(p *entry) bool {
		if !m.allow(&pl.Wanted[j]) || m.late(i, p, m.step.Time) || m.interrupted(i, p) {
			return true
		}
		if completes {
			m.complete(m.extend(p))
		} else {
			m.wait(next, p)
		}
		if pl.movesOn {
			m.remove(pl.waiting, p)
		}
		return !completes || m.all
	})
}

// wait makes p, with the step at hand, wait at a stage.
func (m *Matcher) wait(pl *plan, p *entry) {
	if old := m.table(pl.waiting).find(pl.waiting.key, m.values); old != nil {
		if !pl.keepsLater {
			return
		}
		m.remove(pl.waiting, old)
	}
	e := m.extend(p)
	e.due = m.step.Time.Add(pl.Within)
	m.add(pl.waiting, e)
}

// noteOccurrence stores the step at hand as an occurrence of a stage's wanted step. It skips that
// if no partial match waits, or if an occurrence with the same values already follows them all.
func (m *Matcher) noteOccurrence(pl *plan, s store) {
	grown := m.table(pl.waiting).grown
	for _, before := range pl.occurrences {
		grown = max(grown, m.table(before).grown)
	}
	switch first := m.table(s).find(s.key, m.values); {
	case grown == 0:
	case first == nil:
		m.add(s, m.extend(&entry{}))
	case first.after(grown) == nil:
		first.again = append(first.again, m.extend(&entry{}))
		m.table(s).grown = m.steps
		m.trace.size++
	}
}

// forbid ends the partial matches that the bound forbidden step j of stage i rules out,
// or notes the step for when that can be told.
func (m *Matcher) forbid(i, j int) {
	pl := &m.plans[i]
	kept := pl.forbidden[j]
	if kept == nil {
		m.agreeing(pl.waiting, func(p *entry) bool {
			if m.allow(&pl.Forbidden[j]) && !m.late(i, p, m.step.Time) {
				m.remove(pl.waiting, p)
			}
			return true
		})
		return
	}
	if noneWaits := m.waiting(i, func(*entry) bool { return false }); noneWaits {
		return
	}
	if old := m.table(*kept).find(kept.key, m.values); old != nil {
		m.remove(*kept, old)
	}
	m.add(*kept, &entry{values: m.copy(), since: m.steps})
}

// dropHarmless removes the forbidden steps that were noted before every partial match
// of a stage. Both are in the order of their steps.
func (m *Matcher) dropHarmless(pl *plan) {
	oldest := m.steps
	if p := m.table(pl.waiting).first; p != nil {
		oldest = p.since
	}
	for _, kept := range pl.forbidden {
		for kept != nil && m.table(*kept).size > 0 && m.table(*kept).first.since <= oldest {
			m.remove(*kept, m.table(*kept).first)
		}
	}
}

// interrupted reports whether a forbidden step that was noted has occurred while p
// waited, now that the guessed names are bound.
func (m *Matcher) interrupted(i int, p *entry) bool {
	pl := &m.plans[i]
	for j, kept := range pl.forbidden {
		harmless := func(e *entry) bool { return e.since <= p.since || !m.allow(&pl.Forbidden[j]) }
		if kept != nil && !m.agreeing(*kept, harmless) {
			return true
		}
	}
	return false
}

func (m *Matcher) late(i int, p *entry, now time.Time) bool {
	return m.plans[i].Within > 0 && now.After(p.due)
}

// dropLate removes the oldest partial matches of a stage, as far as their time is over.
func (m *Matcher) dropLate(i int, now time.Time, dropped func(*entry)) {
	s := m.plans[i].waiting
	for m.trace.size > 0 {
		p := m.table(s).first
		if p == nil || !m.late(i, p, now) {
			return
		}
		m.remove(s, p)
		dropped(p)
	}
}

// complete notes a match, if it is one to report.
func (m *Matcher) complete(e *entry) {
	if !m.all {
		if len(m.found) == 0 {
			m.found = append(m.found, e)
		}
		return
	}
	k := key(e.values, m.last().waiting.key)
	if m.trace.reported[k] >= e.began {
		return
	}
	m.found = append(m.found, e)
	// A match of one step cannot begin before another has ended, so it leaves nothing behind.
	if len(m.plans) > 2 {
		if m.trace.reported == nil {
			m.trace.reported = map[string]int{}
		}
		m.trace.reported[k] = m.steps
	}
}

// matches ends a call: it returns what was found, in the order of the first steps.
func (m *Matcher) matches() []Match {
	if len(m.found) == 0 || !m.meter.OK() {
		return nil
	}
	slices.SortStableFunc(m.found, func(a, b *entry) int { return cmp.Compare(a.began, b.began) })
	var matches []Match
	for i, e := range m.found {
		if i > 0 && slices.Equal(e.values[:len(m.pattern.names)], m.found[i-1].values[:len(m.pattern.names)]) {
			continue // two alternatives match one step
		}
		match := Match{Values: map[string]string{}, Notes: e.steps.list()}
		for name, text := range m.pattern.names {
			if e.values[name] != unbound {
				match.Values[text] = e.values[name]
			}
		}
		if m.last().Within > 0 {
			match.Deadline = e.due
		}
		matches = append(matches, match)
	}
	m.found = m.found[:0]
	return matches
}
