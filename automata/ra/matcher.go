package ra

import (
	"encoding/binary"
	"slices"
	"strings"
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

func (st *stage) makePlan() plan {
	var pl plan
	for i, b := range st.probes() {
		pl.held = append(pl.held, b.among(st.held))
		var guessed []int
		if i < len(st.forbidden) && len(b.among(st.guessed)) > 0 {
			guessed = b.among(slices.Concat(st.held, st.guessed))
		}
		pl.guessed = append(pl.guessed, guessed)
	}
	return pl
}

// NewMatcher returns a matcher at the start of a trace.
func (p *Pattern) NewMatcher() *Matcher {
	m := &Matcher{pattern: p, stages: make([]waiting, len(p.stages)), values: slices.Repeat([]string{Empty}, len(p.names))}
	if len(p.stages[0].forbidden) > 0 {
		m.wait(0, m.values)
	}
	return m
}

// Step reads the next step, and reports whether the pattern ends with it. If the
// pattern ends in "not", only [Matcher.End] can tell.
func (m *Matcher) Step(step Step) bool {
	m.steps++
	matched := false
	// From the last stage back, so that a step serves a match only once.
	for i, st := range slices.Backward(m.pattern.stages) {
		if st.wanted != nil && m.bind(st.wanted, step) && m.advance(i) {
			matched = true
		}
		for j := range st.forbidden {
			if len(m.stages[i].all) > 0 && m.bind(&st.forbidden[j], step) {
				m.forbid(i, j)
			}
		}
	}
	return matched
}

// End reports whether a pattern that ends in "not" occurs if the trace ends here.
func (m *Matcher) End() bool { return len(m.stages[len(m.stages)-1].all) > 0 }

// bind reports whether a step matches a probe, and sets the values of its names.
func (m *Matcher) bind(b *probe, step Step) bool {
	var output *signature
	if step.Output != nil {
		output = new(step.Output.signature())
	}
	if !b.fits(step.Input.signature(), output) {
		return false
	}
	for name := range m.values {
		m.values[name] = Empty
	}
	return m.fill(b.input.holes, step.Input.Values) && (b.output == nil || m.fill(b.output.holes, step.Output.Values))
}

func (m *Matcher) fill(holes []hole, values []string) bool {
	for i, h := range holes {
		want := h.value
		switch {
		case h.name == anyValue:
			continue
		case h.name != fixedValue && m.values[h.name] == Empty:
			m.values[h.name] = values[i]
			want = values[i]
		case h.name != fixedValue:
			want = m.values[h.name]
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
	completes := next.wanted == nil && len(next.forbidden) == 0
	if i == 0 && len(st.forbidden) == 0 {
		if !completes {
			m.wait(1, m.values)
		}
		return completes
	}
	// A match that has nothing more to gain from this stage need not stay in it.
	movesOn := len(next.forbidden) == 0 && !slices.ContainsFunc(next.held, func(name int) bool { return !slices.Contains(st.held, name) })
	for _, p := range slices.Backward(m.lookUp(i, len(st.forbidden))) {
		for _, name := range st.held {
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
	if p, ok := w.all[key(values, st.held)]; ok {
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
	for _, name := range st.held {
		p.values[name] = strings.Clone(values[name]) // or it might keep a whole record alive
	}
	w.all[key(p.values, st.held)] = p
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
	delete(w.all, key(p.values, st.held))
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
		k = appendValue(k, values[name])
	}
	return string(k)
}

func appendValue(key []byte, value string) []byte {
	return append(binary.AppendUvarint(key, uint64(len(value))), value...)
}
