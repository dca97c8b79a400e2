package machine

import (
	"maps"
	"math/bits"
	"slices"
	"sync"

	"github.com/barsat/barsat/learn/machine/internal/suite"
	"github.com/barsat/barsat/learn/machine/internal/tree"
)

// A vocabulary numbers the names of a subject's outputs and sorts. It is safe for
// concurrent use.
type vocabulary struct {
	Subject
	sorts []string // of the inputs' arguments, and those with a bound
	// mixesSorts lets a value be any argument, as a teacher that compares machines does.
	mixesSorts bool
	*outputTable
}

// An outputTable has the outputs met so far.
type outputTable struct {
	mu       sync.Mutex
	outputs  []outputName
	numbers  map[outputName]int
	madeSort map[outputPlace]string
}

func newOutputTable() *outputTable {
	return &outputTable{
		outputs:  []outputName{tree.Silence: {name: saysNothing}},
		numbers:  map[outputName]int{{name: saysNothing}: tree.Silence},
		madeSort: map[outputPlace]string{},
	}
}

// An outputName is an output without its values. An empty register is no value, so
// where a target shows one, that is part of the name.
type outputName struct {
	name    string
	empties uint64 // a bit for each position
}

// withEmpties returns the values of an output, with empty at the positions that its name marks.
func withEmpties[V any](name outputName, values []V, empty V) []V {
	for rest := name.empties; rest != 0; rest &= rest - 1 {
		values = slices.Insert(values, bits.TrailingZeros64(rest), empty)
	}
	return values
}

// An outputPlace is one of the values of an input's output.
type outputPlace struct{ input, output, position int }

func newVocabulary(s Subject) *vocabulary {
	v := &vocabulary{Subject: s, outputTable: newOutputTable()}
	v.sorts = slices.Collect(maps.Keys(s.MaxValues))
	for _, input := range s.Inputs {
		v.sorts = append(v.sorts, input.Sorts...)
	}
	slices.Sort(v.sorts)
	v.sorts = slices.Compact(v.sorts)
	return v
}

func (v *vocabulary) outputNumber(name outputName) int {
	v.mu.Lock()
	defer v.mu.Unlock()
	number, known := v.numbers[name]
	if !known {
		number = len(v.outputs)
		v.numbers[name] = number
		v.outputs = append(v.outputs, name)
	}
	return number
}

func (v *vocabulary) outputName(number int) outputName {
	v.mu.Lock()
	defer v.mu.Unlock()
	return v.outputs[number]
}

func (v *vocabulary) showsEmpty() bool {
	v.mu.Lock()
	defer v.mu.Unlock()
	return slices.ContainsFunc(v.outputs, func(name outputName) bool { return name.empties != 0 })
}

// noteMadeUp records the sort of a value that an output made up.
func (v *vocabulary) noteMadeUp(place outputPlace, value string) {
	if v.SortOf == nil {
		return
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	if _, known := v.madeSort[place]; !known {
		v.madeSort[place] = v.SortOf(value)
	}
}

func (v *vocabulary) sortOfMadeUp(s tree.Step, position int) (sort string, known bool) {
	v.mu.Lock()
	defer v.mu.Unlock()
	sort, known = v.madeSort[outputPlace{s.In.Name, s.Out.Name, position}]
	return sort, known
}

// sortNumber returns the number of a sort. All unknown sorts share one, which fits no argument.
func (v *vocabulary) sortNumber(sort string) tree.Sort {
	if v.mixesSorts {
		return tree.AnySort
	}
	if i, known := slices.BinarySearch(v.sorts, sort); known {
		return tree.Sort(i)
	}
	return tree.Sort(len(v.sorts))
}

func (v *vocabulary) madeUpSort(step tree.Step, position int) tree.Sort {
	if sort, known := v.sortOfMadeUp(step, position); known {
		return v.sortNumber(sort)
	}
	return tree.AnySort
}

func (v *vocabulary) boundsBySort() map[tree.Sort]int {
	bounds := map[tree.Sort]int{}
	for sort, most := range v.MaxValues {
		bounds[v.sortNumber(sort)] = most
	}
	return bounds
}

func (v *vocabulary) signature() tree.Signature {
	g := tree.Signature{MadeUp: v.madeUpSort}
	for _, input := range v.Inputs {
		sorts := make([]tree.Sort, len(input.Sorts))
		for i, sort := range input.Sorts {
			sorts[i] = v.sortNumber(sort)
		}
		g.Inputs = append(g.Inputs, sorts)
	}
	return g
}

func (v *vocabulary) suite(asked *tree.Tree, o Options) *suite.Suite {
	return &suite.Suite{Signature: v.signature(), Asked: asked, Seed: o.Seed, Budget: o.TestBudget, Random: o.RandomTests, Depth: o.TestDepth}
}
