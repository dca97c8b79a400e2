package hypothesis

import (
	"cmp"
	"math/rand/v2"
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
	ExtraLocation              // a line leads to a copy of its target, in which one output differs
	HiddenCounter              // after a loop has been taken several times, one output differs
)

// A hidden counter counts to a number in this range, as limits on tries usually do.
const (
	leastCount = 3
	MostCount  = 10
)

// A Judge tells how many variants of a machine the traces of a tree refute.
type Judge struct {
	machine   *Machine
	signature tree.Signature
	random    *rand.Rand
	sites     []site
	firstUses map[*Line][]use // where the tree takes each line for the first time in a trace
}

// A site is where a line stands in a machine.
type site struct{ location, input, index int }

// A use is a node, with the configuration before its last step.
type use struct {
	node   *tree.Node
	before Config
}

// NewJudge returns the judge for the revealed nodes of a tree, which m must agree with.
func NewJudge(m *Machine, g tree.Signature, asked *tree.Tree, seed uint64) *Judge {
	j := &Judge{machine: m, signature: g, random: rand.New(rand.NewPCG(seed, 0)), firstUses: map[*Line][]use{}}
	for _, location := range m.Reachable() {
		j.sites = append(j.sites, m.sitesAt(location)...)
	}
	j.noteUses(asked.Root, m.At(0), map[*Line]bool{})
	return j
}

func (m *Machine) line(s site) *Line { return &m.Locations[s.location].Lines[s.input][s.index] }

// sitesAt returns the lines of a location that say something.
func (m *Machine) sitesAt(location int) []site {
	var sites []site
	for input, lines := range m.Locations[location].Lines {
		for i, line := range lines {
			if !line.Trace.Silent() {
				sites = append(sites, site{location, input, i})
			}
		}
	}
	return sites
}

func (j *Judge) noteUses(n *tree.Node, c Config, taken map[*Line]bool) {
	if c.Location == End {
		return
	}
	for _, child := range n.Children() {
		line := j.machine.Match(c, child.In)
		_, next := j.machine.Step(c, child.In, n.Count)
		first := !taken[line]
		if first {
			j.firstUses[line] = append(j.firstUses[line], use{child, c})
		}
		taken[line] = true
		j.noteUses(child, next, taken)
		taken[line] = !first
	}
}

// Score draws up to n variants with a fault, and counts those that the tree refutes.
func (j *Judge) Score(f Fault, n int) (caught, drawn int) {
	const triesEach = 10 // many lines cannot have a given fault
	draw := [...]func(site) *Machine{j.wrongTarget, j.extraGuard, j.extraLocation, j.hiddenCounter}[f]
	for tries := n * triesEach; tries > 0 && drawn < n && len(j.sites) > 0; tries-- {
		s := pick(j.random, j.sites)
		variant := draw(s)
		if variant == nil {
			continue
		}
		drawn++
		refutes := func(u use) bool { return !variant.agreesBelow(u.before, u.node) }
		if slices.ContainsFunc(j.firstUses[j.machine.line(s)], refutes) {
			caught++
		}
	}
	return caught, drawn
}

func pick[T any](random *rand.Rand, choices []T) T { return choices[random.IntN(len(choices))] }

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
	if int(value) >= m.Constants() && !j.signature.SortOf(line.Trace, value).Fits(j.signature.Inputs[s.input][argument]) {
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

func (j *Judge) extraLocation(s site) *Machine { return j.withCopies(j.machine, s, 1) }

// hiddenCounter counts a loop, or else only those of its steps that have one more equality.
func (j *Judge) hiddenCounter(s site) *Machine {
	if j.machine.line(s).Target != s.location {
		return nil
	}
	return j.withCopies(cmp.Or(j.narrowed(s), j.machine), s, leastCount+j.random.IntN(MostCount-leastCount+1))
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
