package hypothesis

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A Fault is a way in which a variant differs from a machine. Every variant differs
// on some trace, so one that no test catches shows a gap in the tests.
type Fault int

// The faults.
const (
	WrongTarget   Fault = iota // a line leads to another location
	ExtraGuard                 // an input with one more equality has another output
	ExtraRegister              // a line keeps a value that it should drop, and an input with that value has another output
	ExtraLocation              // a line leads to a copy of its target, in which one output differs
	HiddenCounter              // after a loop has been taken several times, one output differs
)

// A hidden counter counts to a number in this range, which has the commonest limits on tries.
// The tests go further, but a variant needs a location for each count.
const (
	leastCount = 3
	mostCount  = 10
)

// wrongTarget keeps the values that a line stores, in some order. Locations differ
// under every renaming, so the variant differs too.
func (j *Judge) wrongTarget(s site) *Machine {
	line := *j.machine.line(s)
	target := pick(j.random, j.sites).location
	registers := len(j.machine.Locations[target].Registers)
	if line.Target == End || target == line.Target || registers > len(line.Assign) {
		return nil
	}
	assign := slices.Clone(line.Assign)
	j.random.Shuffle(len(assign), func(a, b int) { assign[a], assign[b] = assign[b], assign[a] })
	line.Target = target
	line.Assign = assign[:registers]
	return j.machine.withLine(s, line)
}

func (j *Judge) extraGuard(s site) *Machine {
	m := j.narrowed(s)
	if m == nil {
		return nil
	}
	return m.withOddOutput(s)
}

// narrowed returns the machine with a copy of a line before it, which asks for one more
// equality. The copy then has the line's site. It returns nil if it draws no such equality.
func (j *Judge) narrowed(s site) *Machine {
	m, q := j.machine, j.machine.Locations[s.location]
	line := *m.line(s)
	if len(line.Arguments) == 0 {
		return nil
	}
	argument := j.random.IntN(len(line.Arguments))
	own := m.FirstArgument(s.location) + Term(argument)
	other := Term(j.random.IntN(int(own) + 1))
	if other == own || line.Arguments[argument] != own {
		return nil
	}
	input := line.Trace.In
	value := m.Value(other, m.At(s.location), input.Values, tree.None)
	if !j.sortOf(s, other).Fits(j.signature.Inputs[s.input][argument]) {
		return nil
	}
	input.Values = slices.Clone(input.Values)
	line.Arguments = slices.Clone(line.Arguments)
	for i, t := range line.Arguments {
		if t == own {
			line.Arguments[i] = other
			input.Values[i] = value
		}
	}
	if m.Match(m.At(s.location), input) != m.line(s) {
		return nil // an earlier line has that equality
	}
	return m.withLines(s.location, s.input, slices.Insert(slices.Clone(q.Lines[s.input]), s.index, line))
}

// extraRegister has a line lead to a copy of its target that holds one more value, also after its loops.
func (j *Judge) extraRegister(s site) *Machine {
	m, line := j.machine, *j.machine.line(s)
	dropped := m.dropped(s)
	if line.Target == End || len(dropped) == 0 || len(m.sitesAt(line.Target)) == 0 {
		return nil
	}
	kept := pick(j.random, dropped)
	asks := pick(j.random, m.sitesAt(line.Target))
	sorts := j.signature.Inputs[asks.input]
	if len(sorts) == 0 {
		return nil
	}
	argument := j.random.IntN(len(sorts))
	register := m.FirstArgument(line.Target)
	isFree := m.line(asks).Arguments[argument] == register+Term(argument)
	if !isFree || !j.sortOf(s, kept).Fits(sorts[argument]) {
		return nil
	}
	twin := len(m.Locations)
	q := m.Locations[line.Target].withLoopsTo(line.Target, twin).withRegister(register, twin)
	asking := q.Lines[asks.input][asks.index]
	asking.Arguments = slices.Clone(asking.Arguments)
	asking.Arguments[argument] = register
	q.Lines[asks.input] = slices.Insert(q.Lines[asks.input], 0, asking)
	line.Target = twin
	line.Assign = append(slices.Clip(line.Assign), kept)
	m = m.withLine(s, line)
	m.Locations = append(m.Locations, q)
	return m.withOddOutput(site{twin, asks.input, 0})
}

// dropped returns the registers, arguments and made-up values that a line does not keep.
func (m *Machine) dropped(s site) []Term {
	line := m.line(s)
	terms := slices.Concat(line.Arguments, line.Output)
	for t := Term(m.Constants()); t < m.FirstArgument(s.location); t++ {
		terms = append(terms, t)
	}
	slices.Sort(terms)
	return slices.DeleteFunc(slices.Compact(terms), func(t Term) bool { return int(t) < m.Constants() || slices.Contains(line.Assign, t) })
}

// sortOf returns the sort of a term of a line.
func (j *Judge) sortOf(s site, t Term) tree.Sort {
	trace := j.machine.line(s).Trace
	madeUp := trace.In.Count(trace.Parent.Count)
	v := j.machine.Value(t, j.machine.At(s.location), trace.In.Values, madeUp)
	if int(v) < j.machine.Constants() {
		return tree.AnySort
	}
	return j.signature.SortOf(trace, v)
}

// withRegister changes a copy of a location, which has the given number, so that it has one
// more register. That gets the first argument's term, and the loops keep it.
func (q Location) withRegister(register Term, location int) Location {
	shifted := func(terms []Term) []Term {
		terms = slices.Clone(terms)
		for i, t := range terms {
			if t >= register {
				terms[i]++
			}
		}
		return terms
	}
	q.Registers = append(slices.Clip(q.Registers), tree.None)
	for _, lines := range q.Lines {
		for i := range lines {
			line := &lines[i]
			line.Arguments = shifted(line.Arguments)
			line.Output = shifted(line.Output)
			line.Assign = shifted(line.Assign)
			if line.Target == location {
				line.Assign = append(line.Assign, register)
			}
		}
	}
	return q
}

func (j *Judge) extraLocation(s site) *Machine { return j.withCopies(j.machine, s, 1) }

// hiddenCounter counts a loop, or else only those of its steps that have one more equality.
func (j *Judge) hiddenCounter(s site) *Machine {
	if j.machine.line(s).Target != s.location {
		return nil
	}
	return j.withCopies(cmp.Or(j.narrowed(s), j.machine), s, leastCount+j.random.IntN(mostCount-leastCount+1))
}

// withCopies has a line lead to a copy of its target, there to another copy, and so on.
// Other loops stay in a copy. In the last, one output differs.
func (j *Judge) withCopies(base *Machine, s site, copies int) *Machine {
	m := base
	original := m.line(s).Target
	if original == End || len(m.sitesAt(original)) == 0 {
		return nil
	}
	for range copies {
		twin := len(m.Locations)
		line := *m.line(s)
		line.Target = twin
		m = m.withLine(s, line)
		m.Locations = append(m.Locations, base.Locations[original].withLoopsTo(original, twin))
		s.location = twin
	}
	return m.withOddOutput(pick(j.random, m.sitesAt(s.location)))
}

// withLoopsTo returns a copy of q, which is a location, whose loops lead to another.
func (q Location) withLoopsTo(location, other int) Location {
	q.Lines = slices.Clone(q.Lines)
	for input := range q.Lines {
		q.Lines[input] = slices.Clone(q.Lines[input])
		for i, line := range q.Lines[input] {
			if line.Target == location {
				q.Lines[input][i].Target = other
			}
		}
	}
	return q
}

func (m *Machine) withLine(s site, line Line) *Machine {
	lines := slices.Clone(m.Locations[s.location].Lines[s.input])
	lines[s.index] = line
	return m.withLines(s.location, s.input, lines)
}

// withOddOutput gives a line an output that no system gives.
func (m *Machine) withOddOutput(s site) *Machine {
	line := *m.line(s)
	trace := *line.Trace
	trace.Step = &tree.Step{In: trace.In, Out: tree.Action{Name: tree.Unknown, Values: trace.Out.Values}}
	line.Trace = &trace
	return m.withLine(s, line)
}
