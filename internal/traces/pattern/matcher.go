package pattern

import (
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
)

// A Matcher looks for a pattern in one trace, a step at a time. It keeps one
// partial match for each choice of the values that are still needed, and finds
// them by those values, so a step does not take longer as they grow in number.
type Matcher struct {
	pattern *Pattern
	stages  []waiting
	steps   int
	values  []string // by name, for the step at hand; Empty if unbound
}

// A partial is a match of the stages before some stage.
type partial struct {
	values    []string // by name
	since     int      // the step that last completed it
	positions []int    // in the index of each probe
}

// A waiting holds the partial matches at one stage.
type waiting struct {
	all map[string]*partial
	// For each probe, the partial matches by the values that it compares.
	indexes []map[string][]*partial
	// For each forbidden step that uses a guessed name, when it last occurred with some values.
	lastSeen []map[string]int
}

// A plan lists, for each probe of a stage, the names that a Matcher looks up.
type plan struct {
	held    [][]int
	guessed [][]int // held and guessed; nil unless it is forbidden and uses a guessed name
}

func (st *Stage) makePlan() plan {
	var pl plan
	for i, b := range st.probes() {
		pl.held = append(pl.held, b.among(st.Held))
		var guessed []int
		if i < len(st.Forbidden) && len(b.among(st.Guessed)) > 0 {
			guessed = b.among(slices.Concat(st.Held, st.Guessed))
		}
		pl.guessed = append(pl.guessed, guessed)
	}
	return pl
}

// NewMatcher returns a matcher at the start of a trace.
func (p *Pattern) NewMatcher() *Matcher {
	m := &Matcher{pattern: p, stages: make([]waiting, len(p.stages)), values: slices.Repeat([]string{Empty}, len(p.names))}
	if len(p.stages[0].Forbidden) > 0 {
		m.wait(0, m.values)
	}
	return m
}

// An Action has the fields of ra.Action.
type Action struct {
	Name   string
	Values []string
}

func (a *Action) signature() Signature { return Signature{a.Name, len(a.Values)} }

// Step reads the next step, whose output may be nil, and reports whether the pattern
// ends with it. If the pattern ends in "not", only [Matcher.End] can tell.
func (m *Matcher) Step(input, output *Action) bool {
	m.steps++
	matched := false
	// From the last stage back, so that a step serves a match only once.
	for i, st := range slices.Backward(m.pattern.stages) {
		if st.Wanted != nil && m.bind(st.Wanted, input, output) && m.advance(i) {
			matched = true
		}
		for j := range st.Forbidden {
			if len(m.stages[i].all) > 0 && m.bind(&st.Forbidden[j], input, output) {
				m.forbid(i, j)
			}
		}
	}
	return matched
}

// End reports whether a pattern that ends in "not" occurs if the trace ends here.
func (m *Matcher) End() bool { return len(m.stages[len(m.stages)-1].all) > 0 }

// Size returns how many choices of values the matcher holds.
func (m *Matcher) Size() int {
	n := 0
	for _, w := range m.stages {
		n += len(w.all)
		for _, seen := range w.lastSeen {
			n += len(seen)
		}
	}
	return n
}

// bind reports whether a step matches a probe, and sets the values of its names.
func (m *Matcher) bind(b *Probe, input, output *Action) bool {
	if !b.Input.Fits(input.signature()) || b.Output != nil && (output == nil || !b.Output.Fits(output.signature())) {
		return false
	}
	for name := range m.values {
		m.values[name] = Empty
	}
	return m.fill(b.Input.Holes, input.Values) && (b.Output == nil || m.fill(b.Output.Holes, output.Values))
}

func (m *Matcher) fill(holes []Hole, values []string) bool {
	for i, h := range holes {
		want := h.Value
		switch {
		case h.Name == AnyValue:
			continue
		case h.Name != FixedValue && m.values[h.Name] == Empty:
			m.values[h.Name] = values[i]
			want = values[i]
		case h.Name != FixedValue:
			want = m.values[h.Name]
		}
		if values[i] != want || want == Empty {
			return false
		}
	}
	return true
}

// advance extends the partial matches at a stage by its wanted step, which is
// bound. It reports whether that completes the pattern.
func (m *Matcher) advance(i int) bool {
	st, next := &m.pattern.stages[i], &m.pattern.stages[i+1]
	completes := next.Wanted == nil && len(next.Forbidden) == 0
	if i == 0 && len(st.Forbidden) == 0 {
		if !completes {
			m.wait(1, m.values)
		}
		return completes
	}
	// A match that has nothing more to gain from this stage need not stay in it.
	movesOn := len(next.Forbidden) == 0 && !slices.ContainsFunc(next.Held, func(name int) bool { return !slices.Contains(st.Held, name) })
	for _, p := range slices.Backward(m.lookUp(i, len(st.Forbidden))) {
		for _, name := range st.Held {
			m.values[name] = p.values[name]
		}
		if m.interrupted(i, p) {
			continue
		}
		if completes {
			return true
		}
		m.wait(i+1, m.values)
		if movesOn {
			m.remove(i, p)
		}
	}
	return false
}

// lookUp returns the partial matches at stage i that agree with its bound probe j.
func (m *Matcher) lookUp(i, j int) []*partial {
	if len(m.stages[i].all) == 0 {
		return nil
	}
	return m.stages[i].indexes[j][key(m.values, m.pattern.stages[i].plan.held[j])]
}

// interrupted reports whether a forbidden step with the guessed values, which are
// now known, has occurred while p waited.
func (m *Matcher) interrupted(i int, p *partial) bool {
	for j, names := range m.pattern.stages[i].plan.guessed {
		if names != nil && m.stages[i].lastSeen[j][key(m.values, names)] > p.since {
			return true
		}
	}
	return false
}

// forbid ends the partial matches that the bound forbidden step j of a stage rules out.
func (m *Matcher) forbid(i, j int) {
	found := m.lookUp(i, j)
	names := m.pattern.stages[i].plan.guessed[j]
	if names == nil {
		for _, p := range slices.Backward(found) {
			m.remove(i, p)
		}
	} else if len(found) > 0 {
		m.stages[i].lastSeen[j][strings.Clone(key(m.values, names))] = m.steps
	}
}

// wait notes that the stages before i have just matched with these values.
func (m *Matcher) wait(i int, values []string) {
	st, w := &m.pattern.stages[i], &m.stages[i]
	if p, ok := w.all[key(values, st.Held)]; ok {
		p.since = m.steps
		return
	}
	if w.all == nil {
		w.all = map[string]*partial{}
		for _, guessed := range st.plan.guessed {
			w.indexes = append(w.indexes, map[string][]*partial{})
			w.lastSeen = append(w.lastSeen, nil)
			if guessed != nil {
				w.lastSeen[len(w.lastSeen)-1] = map[string]int{}
			}
		}
	}
	p := &partial{values: make([]string, len(values)), since: m.steps, positions: make([]int, len(w.indexes))}
	for _, name := range st.Held {
		p.values[name] = strings.Clone(values[name]) // or it might keep a whole record alive
	}
	w.all[key(p.values, st.Held)] = p
	for j, index := range w.indexes {
		k := key(p.values, st.plan.held[j])
		p.positions[j] = len(index[k])
		index[k] = append(index[k], p)
	}
}

// remove puts the last partial match of each list in the place of p. So a caller
// may remove matches from a list while it walks that list backwards.
func (m *Matcher) remove(i int, p *partial) {
	st, w := &m.pattern.stages[i], &m.stages[i]
	delete(w.all, key(p.values, st.Held))
	for j, index := range w.indexes {
		k := key(p.values, st.plan.held[j])
		list := index[k]
		last := list[len(list)-1]
		last.positions[j] = p.positions[j]
		list[p.positions[j]] = last
		list[len(list)-1] = nil
		if len(list) == 1 {
			delete(index, k)
		} else {
			index[k] = list[:len(list)-1]
		}
	}
}

// key returns a text that tells apart the values of some names.
func key(values []string, names []int) string {
	if len(names) == 1 {
		return values[names[0]]
	}
	var k []byte
	for _, name := range names {
		k = lex.AppendSized(k, values[name])
	}
	return string(k)
}
