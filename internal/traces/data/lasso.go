package data

import (
	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/numbered/closure"
	"github.com/barsat/barsat/internal/numbered/graph"
	"github.com/barsat/barsat/internal/numbered/tuple"
	"github.com/barsat/barsat/nf"
)

// vertexBytes is about what a vertex takes in the search for components.
const vertexBytes = 80

const edgeBytes = 8

// acceptsLoop reports whether some run can go on round the loop of x for ever,
// through final states. A vertex is a place of the loop and a configuration.
func (r *Reader) acceptsLoop(x nf.Input) (bool, error) {
	values, inLoop := r.loopValues(x)
	vertices := tuple.NewTable(r.meter)
	var key []int32
	vertex := func(place int32, c closure.Config) int {
		key = append(append(key[:0], place), c...)
		kept := closure.Config(key[1:]).Keep(inLoop)
		v, _ := vertices.Add(key[:1+len(kept)])
		r.meter.States(vertices.Len())
		return int(v)
	}
	for _, c := range r.configsOf(r.now) {
		vertex(0, c)
	}
	var next [][]int
	for v := int32(0); int(v) < vertices.Len() && r.meter.OK(); v++ {
		place := vertices.At(v)[0]
		c := vertices.At(v)[1:]
		var to []int
		r.letterBuf = r.letters(r.letterBuf, nf.Label{}, values[place], r.freshness == Local)
		r.post(c, r.letterBuf, func(c closure.Config) { to = append(to, vertex((place+1)%int32(len(values)), c)) })
		next = append(next, to)
		r.meter.Alloc(vertexBytes + edgeBytes*cap(to))
	}
	if err := r.meter.Err(); err != nil {
		return false, quota.Explain(err, "the runs round the loop are too many")
	}
	component := graph.Components(next)
	for v, to := range next {
		for _, w := range to {
			if component[v] == component[w] && r.machine.Accept[vertices.At(int32(v))[1]] {
				return true, nil
			}
		}
	}
	return false, nil
}

// loopValues numbers the names of a loop, as the reader does where it holds them.
func (r *Reader) loopValues(x nf.Input) (values []int32, inLoop closure.Bits) {
	inLoop = closure.NewBits(int(r.valueAt(len(r.values.names))) + x.Len() - x.Stem())
	for p := x.Stem(); p < x.Len(); p++ {
		name := x.At(p).Name
		value, ok := r.number(name)
		if !ok {
			value = r.valueAt(len(r.values.names))
			r.values.put(r.indexOf(value), name)
		}
		values = append(values, value)
		inLoop.Add(value)
	}
	return values, inLoop
}
