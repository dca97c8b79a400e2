package suite

import (
	"github.com/barsat/barsat/learn/machine/internal/hypothesis"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// pathLength is the most earlier lines by which a location may stand for two.
const pathLength = 3

// A path is how a walk came to where it is. Lines are known by their traces,
// which stay the same from round to round.
type path struct {
	moved [pathLength]*tree.Node // the last lines that changed something, the latest first
	idled *tree.Node             // the last line, if it changed nothing
}

func (p *path) add(line *hypothesis.Line, moved bool) {
	p.idled = line.Trace
	if moved {
		copy(p.moved[1:], p.moved[:])
		p.moved[0] = line.Trace
		p.idled = nil
	}
}

// An arrival is a location's access trace, with the end of a path to it.
type arrival struct {
	access *tree.Node
	path
}

// pathCounts has, for each arrival, how often random tests have gone on by each exit.
type pathCounts map[arrival][]int32

// counts returns the counts for the walk's location alone, after each end of its path,
// and after its last line if that idled.
func (w *walk) counts() [][]int32 {
	a := arrival{access: w.machine.Locations[w.config.Location].Access}
	counts := [][]int32{w.paths.at(a, w.here())}
	if w.path.idled != nil {
		counts = append(counts, w.paths.at(arrival{a.access, path{idled: w.path.idled}}, w.here()))
	}
	for i, line := range w.path.moved {
		a.moved[i] = line
		counts = append(counts, w.paths.at(a, w.here()))
	}
	return counts
}

func (c pathCounts) at(a arrival, p *facts) []int32 {
	counts := c[a]
	if len(counts) != len(p.exits) { // it is new, or has new lines
		counts = make([]int32, len(p.exits))
		c[a] = counts
	}
	return counts
}
