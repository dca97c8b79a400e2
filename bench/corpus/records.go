package main

import (
	"fmt"
	"slices"

	"github.com/barsat/barsat/automata/ra"
)

// A service keeps a few records, as a REST API or a broker does. A record is an owner, an
// item, or a link from an item to an owner.
type service struct {
	capacity  int  // of records
	madeUp    bool // the service names the owners
	needsItem bool // a link needs its item, as it always needs its owner
	cascades  bool // an owner's links go with it
	quiet     bool // a change answers ok, whether it took place or not
}

// A record has a number for its owner and one for its item, or none.
type record [2]int

const (
	owner, item = 0, 1 // the two sorts, and their positions in a record
	none        = -1
)

var sortNames = [...]string{owner: "owner", item: "item"}

// An operation is an input. It gets its arguments as a record, and returns its output, the
// owner that this shows or none, and the records after it.
type operation struct {
	name  string
	sorts []int
	do    func(records []record, given record) (output string, shown int, after []record)
}

func (d dice) service() ra.Definition {
	s := service{capacity: d.between(2, 3), madeUp: d.oneIn(2), needsItem: d.oneIn(3), cascades: d.oneIn(2), quiet: d.oneIn(2)}
	operations := []operation{
		{"addOwner", []int{owner}, s.add}, {"dropOwner", []int{owner}, s.drop},
		{"link", []int{owner, item}, s.link}, {"find", []int{item}, find},
	}
	if s.madeUp {
		operations[0] = operation{"addOwner", nil, s.makeOwner}
	}
	if s.needsItem {
		operations = append(operations, operation{"addItem", []int{item}, s.add})
	}
	if d.oneIn(2) {
		operations = append(operations, operation{"unlink", []int{owner, item}, s.drop})
	}
	return explore(operations)
}

func (s service) refusal(output string) string {
	if s.quiet {
		return "ok"
	}
	return output
}

func (s service) add(records []record, r record) (string, int, []record) {
	switch {
	case slices.Contains(records, r):
		return s.refusal("exists"), none, records
	case len(records) == s.capacity:
		return s.refusal("full"), none, records
	}
	return "ok", none, append(slices.Clone(records), r)
}

// madeUpValue is greater than the number of any register or argument.
const madeUpValue = 100

func (s service) makeOwner(records []record, _ record) (string, int, []record) {
	if len(records) == s.capacity {
		return "full", none, records
	}
	return "made", madeUpValue, append(slices.Clone(records), record{madeUpValue, none})
}

func (s service) drop(records []record, r record) (string, int, []record) {
	if !slices.Contains(records, r) {
		return s.refusal("missing"), none, records
	}
	return "ok", none, slices.DeleteFunc(slices.Clone(records), func(held record) bool {
		return held == r || s.cascades && r[item] == none && held[owner] == r[owner]
	})
}

func (s service) link(records []record, r record) (string, int, []record) {
	if !slices.Contains(records, record{r[owner], none}) || s.needsItem && !slices.Contains(records, record{none, r[item]}) {
		return s.refusal("missing"), none, records
	}
	return s.add(records, r)
}

func find(records []record, r record) (string, int, []record) {
	for _, held := range records {
		if held[item] == r[item] && held[owner] != none {
			return "found", held[owner], records
		}
	}
	return "missing", none, records
}

// explore returns the machine of some operations. A location is a list of records, whose
// values are the numbers of its registers.
func explore(operations []operation) ra.Definition {
	m := ra.Definition{Initial: []ra.Target{{}}}
	for _, o := range operations {
		input := ra.Input{Name: o.name}
		for _, sort := range o.sorts {
			input.Sorts = append(input.Sorts, sortNames[sort])
		}
		m.Inputs = append(m.Inputs, input)
	}
	states := [][]record{nil}
	locations := map[string]int{fmt.Sprint(states[0]): addLocation(&m, 0)}
	for from := 0; from < len(states); from++ {
		registers := len(m.Locations[from].Registers)
		for input, o := range operations {
			for _, given := range o.arguments(states[from], registers) {
				output, shown, after := o.do(states[from], given)
				after, kept := renumber(after)
				if _, known := locations[fmt.Sprint(after)]; !known {
					locations[fmt.Sprint(after)] = addLocation(&m, len(kept))
					states = append(states, after)
				}
				line := ra.Line{From: from, Input: input, Guard: o.guard(given, registers), Output: ra.Output{Name: output}}
				line.To.Location = locations[fmt.Sprint(after)]
				for _, v := range kept {
					line.To.Terms = append(line.To.Terms, termOf(v, registers))
				}
				if shown != none {
					line.Output.Terms = []ra.Term{termOf(shown, registers)}
				}
				m.Lines = append(m.Lines, line)
			}
		}
	}
	return m
}

// arguments returns each way to give an operation registers or other values, the registers first.
func (o operation) arguments(records []record, registers int) []record {
	ways := []record{{none, none}}
	for argument, sort := range o.sorts {
		var values []int
		for _, r := range records {
			if r[sort] != none && !slices.Contains(values, r[sort]) {
				values = append(values, r[sort])
			}
		}
		var longer []record
		for _, way := range ways {
			for _, v := range append(slices.Clip(values), registers+argument) {
				way[sort] = v
				longer = append(longer, way)
			}
		}
		ways = longer
	}
	return ways
}

func (o operation) guard(given record, registers int) []ra.Condition {
	var guard []ra.Condition
	for argument, sort := range o.sorts {
		if given[sort] < registers {
			guard = append(guard, ra.Condition{Relation: ra.Equal, Left: termOf(registers+argument, registers), Right: termOf(given[sort], registers)})
		}
	}
	return guard
}

func termOf(v, registers int) ra.Term {
	switch {
	case v == madeUpValue:
		return ra.Term{Origin: ra.MadeUp}
	case v >= registers:
		return ra.Term{Origin: ra.Argument, Index: v - registers}
	}
	return ra.Term{Origin: ra.Register, Index: v}
}

// renumber numbers the values by first occurrence, and returns their old numbers too.
func renumber(records []record) (renumbered []record, old []int) {
	for _, r := range records {
		for sort, v := range r {
			if v == none {
				continue
			}
			if !slices.Contains(old, v) {
				old = append(old, v)
			}
			r[sort] = slices.Index(old, v)
		}
		renumbered = append(renumbered, r)
	}
	return renumbered, old
}
