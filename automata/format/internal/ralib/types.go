package ralib

import (
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/numbered/disjoint"
)

// defaultType is the type of values that no input gives a sort.
const defaultType = "int"

// types gives a type to all that holds values, as RALib needs. A type spreads from
// the sort of an argument along the lines. If a machine lets two sorts meet, then
// everything gets the default type.
type types struct {
	classes   disjoint.Sets[int32]
	arguments []int32 // the first number of each input; the constants come before all
	registers []int32 // of each location
	outputs   map[string]int32
	names     map[int32]string // by class
}

func inferTypes(d ra.Definition) *types {
	y := &types{outputs: map[string]int32{}, names: map[int32]string{}}
	y.classes.Add(len(d.Constants))
	for _, in := range d.Inputs {
		y.arguments = append(y.arguments, y.classes.Add(len(in.Sorts)))
	}
	for _, q := range d.Locations {
		y.registers = append(y.registers, y.classes.Add(len(q.Registers)))
	}
	y.joinTarget([ra.MadeUp + 1]int32{}, d.Initial[0])
	for i := range d.Lines {
		y.joinLine(d, &d.Lines[i])
	}
	for i, in := range d.Inputs {
		for j, sort := range in.Sorts {
			class := y.classes.Find(y.arguments[i] + int32(j))
			if other, ok := y.names[class]; ok && other != sort {
				clear(y.names)
				return y
			}
			y.names[class] = sort
		}
	}
	return y
}

func (y *types) joinLine(d ra.Definition, l *ra.Line) {
	first := [ra.MadeUp + 1]int32{ra.Register: y.registers[l.From], ra.Argument: y.arguments[l.Input], ra.MadeUp: y.classes.Add(len(l.Output.Terms))}
	for c := range comparisons(d, l) {
		y.classes.Join(first[c.Left.Origin]+int32(c.Left.Index), first[c.Right.Origin]+int32(c.Right.Index))
	}
	if _, ok := y.outputs[l.Output.Name]; !ok {
		y.outputs[l.Output.Name] = y.classes.Add(len(l.Output.Terms))
	}
	for i, t := range l.Output.Terms {
		y.classes.Join(y.outputs[l.Output.Name]+int32(i), first[t.Origin]+int32(t.Index))
	}
	y.joinTarget(first, l.To)
}

// joinTarget takes the first number of each origin of terms.
func (y *types) joinTarget(first [ra.MadeUp + 1]int32, to ra.Target) {
	for i, t := range to.Terms {
		if t.Origin != ra.Nothing {
			y.classes.Join(y.registers[to.Location]+int32(i), first[t.Origin]+int32(t.Index))
		}
	}
}

func (y *types) of(first int32, i int) string {
	if name := y.names[y.classes.Find(first+int32(i))]; name != "" {
		return name
	}
	return defaultType
}

func (y *types) constant(i int) string            { return y.of(0, i) }
func (y *types) argument(input, i int) string     { return y.of(y.arguments[input], i) }
func (y *types) register(location, i int) string  { return y.of(y.registers[location], i) }
func (y *types) output(o ra.Output, i int) string { return y.of(y.outputs[o.Name], i) }
