package automorphism

import (
	"cmp"
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
)

// A partition has its vertices in cells. A cell is known by its first position. Cells split in
// a way that does not depend on how vertices are numbered, so that those of two partitions correspond.
type partition struct {
	vertices       []int32 // cell by cell
	position, cell []int32 // for each vertex
	size           []int32 // for each cell
}

func byColour(colours []int32) partition {
	n := len(colours)
	p := partition{make([]int32, n), make([]int32, n), make([]int32, n), make([]int32, n)}
	for v := range p.vertices {
		p.vertices[v] = int32(v)
	}
	p.split(0, p.vertices, colours)
	return p
}

func (p *partition) copyOf(q *partition) {
	p.vertices, p.size = append(p.vertices[:0], q.vertices...), append(p.size[:0], q.size...)
	p.position, p.cell = append(p.position[:0], q.position...), append(p.cell[:0], q.cell...)
}

func (p *partition) move(v, to int32) {
	from, other := p.position[v], p.vertices[to]
	p.vertices[from], p.position[other] = other, from
	p.vertices[to], p.position[v] = v, to
}

// split sorts the vertices from a position on by their keys, and makes a cell for each key.
func (p *partition) split(from int32, vertices, keys []int32) {
	slices.SortFunc(vertices, func(u, v int32) int { return cmp.Compare(keys[u], keys[v]) })
	cell := from
	for i, v := range vertices {
		p.position[v] = from + int32(i)
		if keys[v] != keys[p.vertices[cell]] {
			cell = p.position[v]
		}
		p.cell[v] = cell
		p.size[cell] = p.position[v] - cell + 1
	}
}

// scratch is what a refinement works in. It leaves all of it zero or empty.
type scratch struct {
	queue           []int32 // the cells that are yet to split the others
	queued          []bool  // for each cell
	count           []int32 // for each vertex, its neighbours in the splitter
	touched         []int32 // for each cell, how many of its vertices have some; they come last
	cells, splitter []int32
}

func (s *scratch) enqueue(cell int32) {
	if !s.queued[cell] {
		s.queued[cell] = true
		s.queue = append(s.queue, cell)
	}
}

// individualize gives a vertex a cell of its own, and refines.
func (g *Graph) individualize(p *partition, v int32) (trace uint64) {
	cell := p.cell[v]
	p.size[cell]--
	own := cell + p.size[cell]
	p.move(v, own)
	p.cell[v], p.size[own] = own, 1
	g.enqueue(own)
	return g.refine(p)
}

// refine splits cells until the vertices of each have equally many neighbours in any
// other. It returns a hash of the splits.
func (g *Graph) refine(p *partition) (trace uint64) {
	const prime = 0x100000001b3 // FNV's
	for i := 0; i < len(g.queue); i++ {
		splitter := g.queue[i]
		g.queued[splitter] = false
		if !g.meter.OK() {
			continue
		}
		g.countNeighbours(p, splitter)
		for _, cell := range g.cells {
			trace = (trace ^ uint64(cell)<<32 ^ uint64(g.touched[cell])) * prime
			g.splitByCount(p, cell)
		}
	}
	g.queue = g.queue[:0]
	return trace
}

// countNeighbours lists, in order, the cells that have neighbours in the splitter.
func (g *Graph) countNeighbours(p *partition, splitter int32) {
	g.cells = g.cells[:0]
	g.splitter = append(g.splitter[:0], p.vertices[splitter:splitter+p.size[splitter]]...)
	work := quota.Lookup
	for _, u := range g.splitter {
		work += quota.Lookup * len(g.neighboursOf(u))
		for _, v := range g.neighboursOf(u) {
			cell := p.cell[v]
			if p.size[cell] == 1 {
				continue
			}
			g.count[v]++
			if g.count[v] > 1 {
				continue
			}
			if g.touched[cell] == 0 {
				g.cells = append(g.cells, cell)
			}
			g.touched[cell]++
			p.move(v, cell+p.size[cell]-g.touched[cell])
		}
	}
	slices.Sort(g.cells)
	g.meter.Work(work)
}

// splitByCount splits a cell. Unless the cell is queued, its largest part need not be (Hopcroft).
func (g *Graph) splitByCount(p *partition, cell int32) {
	end := cell + p.size[cell]
	from := end - g.touched[cell]
	p.size[cell] = from - cell
	p.split(from, p.vertices[from:end], g.count)
	for _, v := range p.vertices[from:end] {
		g.count[v] = 0
	}
	g.touched[cell] = 0
	spared := cell
	for part := cell; part < end && !g.queued[cell]; part += p.size[part] {
		if p.size[part] > p.size[spared] {
			spared = part
		}
	}
	for part := cell; part < end; part += p.size[part] {
		if part != spared {
			g.enqueue(part)
		}
	}
}
