package ralib

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/numbered/graph"
)

// unset is the first value of a variable that starts empty. No constant gets it.
const unset = "-1"

// A builder splits each line into an input transition, which does all that it can,
// and an output transition, which makes values up.
type builder struct {
	def   ra.Definition
	types *types
	doc   document
	bytes int // about the size of its transitions so far

	values     namer            // constants, variables and parameters share their names
	locations  namer            // and locations have their own
	constants  []string         // how a guard refers to each
	variables  map[value]int    // by wished name and type, the index in doc.Globals
	parameters []string         // by position
	outputs    map[string]bool  // those that are declared
	end        string           // the location for "...", once it is needed
	held       map[int][]string // by location, the variable of each register
}

func newBuilder(d ra.Definition) *builder {
	return &builder{
		def: d, types: inferTypes(d), values: namer{}, locations: namer{},
		variables: map[value]int{}, outputs: map[string]bool{}, held: map[int][]string{},
	}
}

func (b *builder) build() (document, error) {
	b.addConstants()
	for i, q := range b.def.Locations {
		b.doc.Locations = append(b.doc.Locations, place{b.locations.take(q.Name), i == b.def.Initial[0].Location})
		for j, name := range q.Registers {
			if !isPlain(name) {
				name = "r" + strconv.Itoa(j+1) + "."
			}
			b.held[i] = append(b.held[i], b.variable(name, b.types.register(i, j)).Name)
		}
	}
	start := b.def.Initial[0]
	for j, t := range start.Terms {
		if t.Origin == ra.Constant {
			i := slices.IndexFunc(b.doc.Globals.Variables, func(v value) bool { return v.Name == b.held[start.Location][j] })
			b.doc.Globals.Variables[i].Value = b.doc.Constants.Constants[t.Index].Value
		}
	}
	for i, in := range b.def.Inputs {
		b.doc.Inputs.List = append(b.doc.Inputs.List, b.symbol(in.Name, len(in.Sorts), func(j int) string { return b.types.argument(i, j) }))
	}
	// RALib's importer loops for ever over a part that is not joined to the start.
	next := make([][]int, len(b.def.Locations))
	for _, l := range b.def.Lines {
		if l.To.Location != ra.Nowhere {
			next[l.From] = append(next[l.From], l.To.Location)
		}
	}
	reached := graph.Reachable(next, []int{start.Location})
	for i, l := range b.def.Lines {
		if reached[l.From] {
			b.addLine(&b.def.Lines[i])
		}
		if b.bytes > maxBytes {
			return document{}, errTooLarge
		}
	}
	return b.doc, nil
}

// addConstants gives each a number, as RALib needs: its own name if that is one.
func (b *builder) addConstants() {
	for _, name := range b.def.Constants {
		b.values.take(name)
	}
	next := 0
	for i, name := range b.def.Constants {
		number := name
		if n, err := strconv.Atoi(name); err != nil || n < 0 || strconv.Itoa(n) != name {
			for b.values[strconv.Itoa(next)] > 0 {
				next++
			}
			number = b.values.take(strconv.Itoa(next))
		}
		b.doc.Constants.Constants = append(b.doc.Constants.Constants, value{b.types.constant(i), name, number})
		if !isPlain(name) {
			name = number
		}
		b.constants = append(b.constants, name)
	}
}

// variable returns the one for a name and a type, which it declares if it is new.
// A full stop at the end keeps a name apart from those of registers.
func (b *builder) variable(wish, typeName string) value {
	key := value{Type: typeName, Name: wish}
	if _, ok := b.variables[key]; !ok {
		b.variables[key] = len(b.doc.Globals.Variables)
		b.doc.Globals.Variables = append(b.doc.Globals.Variables, value{typeName, b.values.take(strings.TrimSuffix(wish, ".")), unset})
	}
	return b.doc.Globals.Variables[b.variables[key]]
}

func (b *builder) symbol(name string, arity int, typeOf func(position int) string) symbol {
	s := symbol{Name: name}
	for i := range arity {
		if i == len(b.parameters) {
			b.parameters = append(b.parameters, b.values.take("p"+strconv.Itoa(i+1)))
		}
		s.Params = append(s.Params, value{Type: typeOf(i), Name: b.parameters[i]})
	}
	return s
}

// source names a term that has its value when the input arrives.
func (b *builder) source(l *ra.Line, t ra.Term) string {
	switch t.Origin {
	case ra.Register:
		return b.held[l.From][t.Index]
	case ra.Argument:
		return b.parameters[t.Index]
	default:
		return b.constants[t.Index]
	}
}

func (b *builder) addLine(l *ra.Line) {
	from, input := b.def.Locations[l.From].Name, b.def.Inputs[l.Input]
	middle := b.addLocation(from + "_" + input.Name)
	in := transition{From: from, To: middle, Symbol: input.Name, Params: strings.Join(b.parameters[:len(input.Sorts)], ",")}
	out := transition{From: middle, To: b.target(l.To.Location), Symbol: l.Output.Name}

	in.Guard = b.guard(l)

	holder := map[ra.Term]string{} // a variable that has the term's value at the output
	for i, t := range l.To.Terms {
		variable := b.held[l.To.Location][i]
		holder[t] = variable
		switch t.Origin {
		case ra.Nothing:
			in.assign(variable, b.variable("empty.", b.types.register(l.To.Location, i)).Name)
		case ra.MadeUp:
		default:
			in.assign(variable, b.source(l, t))
		}
	}
	var sent []string
	for i, t := range l.Output.Terms {
		if t.Origin == ra.Constant {
			holder[t] = b.source(l, t)
		}
		if holder[t] == "" {
			holder[t] = b.variable("out"+strconv.Itoa(i+1)+".", b.types.output(l.Output, i)).Name
			if t.Origin != ra.MadeUp {
				in.assign(holder[t], b.source(l, t))
			}
		}
		if t.Origin == ra.MadeUp {
			out.assign(holder[t], fresh)
		}
		sent = append(sent, holder[t])
	}
	for _, name := range sent {
		b.bytes += len(name)
	}
	if b.bytes > maxBytes {
		return
	}
	out.Params = strings.Join(sent, ",")

	if !b.outputs[l.Output.Name] {
		b.outputs[l.Output.Name] = true
		b.doc.Outputs.List = append(b.doc.Outputs.List, b.symbol(l.Output.Name, len(sent), func(i int) string { return b.types.output(l.Output, i) }))
	}
	b.doc.Transitions.List = append(b.doc.Transitions.List, in, out)
	b.bytes += in.bytes() + out.bytes()
}

// guard gives up once the document is too large. Each | is a comparison with every other value.
func (b *builder) guard(l *ra.Line) string {
	var text strings.Builder
	for c := range comparisons(b.def, l) {
		if b.bytes+text.Len() > maxBytes {
			break
		}
		if text.Len() > 0 {
			text.WriteString(" && ")
		}
		sign := "=="
		if c.Relation == ra.Differs {
			sign = "!="
		}
		text.WriteString(b.source(l, c.Left) + sign + b.source(l, c.Right))
	}
	return text.String()
}

func (b *builder) addLocation(wish string) string {
	name := b.locations.take(wish)
	b.doc.Locations = append(b.doc.Locations, place{Name: name})
	return name
}

// target names a location. For Nowhere it is one with no transitions.
func (b *builder) target(location int) string {
	if location != ra.Nowhere {
		return b.def.Locations[location].Name
	}
	if b.end == "" {
		b.end = b.addLocation("unknown")
	}
	return b.end
}

// comparisons yields a line's guard with only == and !=, as the XML has no other relations.
func comparisons(d ra.Definition, l *ra.Line) iter.Seq[ra.Condition] {
	return func(yield func(ra.Condition) bool) {
		for _, c := range l.Guard {
			if c.Relation != ra.Fresh {
				if !yield(c) {
					return
				}
				continue
			}
			others := [...]int{ra.Register: len(d.Locations[l.From].Registers), ra.Argument: c.Left.Index, ra.Constant: len(d.Constants)}
			for origin, n := range others {
				for i := range n {
					if !yield(ra.Condition{Relation: ra.Differs, Left: c.Left, Right: ra.Term{Origin: ra.Origin(origin), Index: i}}) {
						return
					}
				}
			}
		}
	}
}
