package hypothesis

import (
	"math/rand/v2"
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/tree"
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
	draw := [...]func(site) *Machine{j.wrongTarget, j.extraGuard, j.extraRegister, j.extraLocation, j.hiddenCounter}[f]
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
