package suite

import (
	"slices"

	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// facts are what the generators know of a location.
type facts struct {
	exits []exit // its lines
	sink  bool   // it holds no value, no line leaves it, and it is not the initial location
	// closed says that it is a sink with one output, which every input shows up, as a closed
	// connection is. Any other sink may hide quiet locations.
	closed      bool
	start       *walk        // of its access trace; nil until it is needed
	identifiers []*tree.Node // likewise
}

// An exit is a line, with its effect.
type exit struct {
	*hypothesis.Line
	effect effect
	alike  int // how many of the location's lines have its input, output and target
}

type effect int

const (
	moves effect = iota // to another location, or to other values
	idles               // it changes nothing
	ends                // in a sink, or where the hypothesis says nothing
)

// survey fills in the facts and the size.
func (r *Round) survey() {
	m := r.machine
	r.facts = make([]facts, len(m.Locations))
	for location, q := range m.Locations {
		p := &r.facts[location]
		for _, lines := range q.Lines {
			for i, line := range lines {
				e := exit{Line: &lines[i]}
				for _, other := range lines {
					if other.Target == line.Target && other.Trace.Out.Name == line.Trace.Out.Name {
						e.alike++
					}
				}
				p.exits = append(p.exits, e)
			}
		}
		p.sink = location > 0 && len(q.Registers) == 0 && !slices.ContainsFunc(p.exits, func(e exit) bool { return e.Target != location })
		r.size = max(r.size, len(q.Registers), int(q.Access.Depth))
	}
	type reply struct{ input, output int }
	alive := map[reply]bool{}
	for location, p := range r.facts {
		for i, e := range p.exits {
			switch {
			case e.Target == hypothesis.End || r.facts[e.Target].sink:
				p.exits[i].effect = ends
				continue
			case r.keepsAll(location, e.Line):
				p.exits[i].effect = idles
			}
			alive[reply{e.Trace.In.Name, e.Trace.Out.Name}] = true
		}
	}
	for i, p := range r.facts {
		r.facts[i].closed = p.sink && !slices.ContainsFunc(p.exits, func(e exit) bool {
			return e.Trace.Out.Name != p.exits[0].Trace.Out.Name || alive[reply{e.Trace.In.Name, e.Trace.Out.Name}]
		})
	}
}

// keepsAll reports whether a line from a location changes nothing.
func (r *Round) keepsAll(location int, line *hypothesis.Line) bool {
	for i, t := range line.Assign {
		if int(t) != r.machine.Constants()+i {
			return false
		}
	}
	return line.Target == location
}

// walkTo starts a walk with the access trace of a location.
func (r *Round) walkTo(location int) *walk {
	p := &r.facts[location]
	if p.start == nil {
		p.start = &walk{Round: r, config: r.machine.At(0), sorts: slices.Repeat([]tree.Sort{tree.AnySort}, r.machine.Constants())}
		for _, s := range r.machine.Locations[location].Access.Suffix(r.machine.Tree.Root) {
			p.start.send(s.In)
		}
	}
	return p.start.clone()
}

// walkAnywhere starts a walk at a random location. Only a few walks doubt the sinks, and may start in one.
func (r *Round) walkAnywhere() *walk {
	const doubtChance = 0.1
	doubts := r.chance(doubtChance)
	location := r.random.IntN(len(r.facts))
	for r.facts[location].sink && !doubts {
		location = r.random.IntN(len(r.facts))
	}
	w := r.walkTo(location)
	w.doubts = doubts
	return w
}
