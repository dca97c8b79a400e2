package nf

import (
	"encoding/binary"
	"math"

	"github.com/barsat/barsat/internal/numbered/period"
)

// Fit is step 1: it returns a renaming of x within the alphabet. Each binder
// takes the first name of the alphabet that is not live there, so α-equivalent
// inputs get the same renaming.
//
// The error is a [*FitError] if there is no such renaming. A lasso's renaming
// has the shortest stem and loop that spell it, yet may be far longer than x;
// past [MaxPlaces] the error is a [*LimitError].
func Fit(x Input, a Alphabet) (Input, error) {
	if err := Fits(x, a); err != nil {
		return Input{}, err
	}
	f := newFitter(x, a)
	f.rename(0, x.Len())
	if x.kind == Lasso {
		return f.repeatLoop()
	}
	x.letters = f.out
	x.names = f.names
	return x, nil
}

// A fitter names binders greedily, from the left or from the root.
type fitter struct {
	x       Input
	binding *Binding
	names   []string // the alphabet's names with a bar letter, then the other free names
	bars    int32    // how many have a bar letter
	name    []int32  // for each entity, its present name
	nextUse maxTree  // for each name with a bar letter, the place of its next use
	out     []code
}

// never is the next use of a name that has none.
const never = math.MaxInt32

func newFitter(x Input, a Alphabet) *fitter {
	b := Bind(x)
	f := &fitter{
		x: x, binding: b, names: a.bars[:len(a.bars):len(a.bars)], bars: int32(len(a.bars)),
		name: make([]int32, b.Len()), nextUse: newMaxTree(len(a.bars), never), out: make([]code, 0, x.Len()),
	}
	for e, p := range b.first {
		if c := x.letters[p]; !c.bar() {
			i, ok := a.rank[x.names[c.name()]]
			if ok {
				f.nextUse.set(int32(i), p)
			} else {
				i = len(f.names)
				f.names = append(f.names, x.names[c.name()])
			}
			f.name[e] = int32(i)
		}
	}
	return f
}

// rename appends the renaming of some places. A name is available at a binder if
// its next use lies outside the binder's scope. Names with both letters come
// first, and Fits has counted them, so a binder that is used gets one.
func (f *fitter) rename(from, to int) {
	type shadow struct{ name, nextUse, end int32 }
	var shadowed []shadow
	for p := from; p < to; p++ {
		for len(shadowed) > 0 && top(shadowed).end == int32(p) {
			s := pop(&shadowed)
			f.nextUse.set(s.name, s.nextUse)
		}
		e, bar := f.binding.entity[p], f.x.letters[p].bar()
		if bar {
			end := int32(f.x.End(p))
			f.name[e] = f.nextUse.firstAtLeast(end)
			if int(end) < to {
				shadowed = append(shadowed, shadow{f.name[e], f.nextUse.get(f.name[e]), end})
			}
		}
		if f.name[e] < f.bars {
			next := f.binding.next[p]
			if next == none {
				next = never
			}
			f.nextUse.set(f.name[e], next)
		}
		f.out = append(f.out, letterCode(f.name[e], bar))
	}
}

// repeatLoop goes round the loop until the names carried into a turn repeat.
func (f *fitter) repeatLoop() (Input, error) {
	var carried []int32
	for _, c := range f.x.carried() {
		if c.binder != none {
			carried = append(carried, f.binding.entity[c.use])
		}
	}
	turns := map[string]int{}
	var key []byte
	// The naming may repeat a turn or two after the letters do.
	slack := 2 * (f.x.Len() - f.x.stem)
	for len(f.out) <= MaxPlaces+slack {
		key = key[:0]
		for _, e := range carried {
			key = binary.AppendUvarint(key, uint64(f.name[e]))
		}
		start, repeats := turns[string(key)]
		if !repeats {
			turns[string(key)] = len(f.out)
			f.rename(f.x.stem, f.x.Len())
			continue
		}
		if stem, loop := period.Shortest(f.out, start); stem+loop <= MaxPlaces {
			return Input{kind: Lasso, stem: stem, letters: f.out[:stem+loop], names: f.names}, nil
		}
		break
	}
	return Input{}, tooLong("the renaming")
}

// A maxTree is an array that finds its first large element in logarithmic time.
// The elements are the second half; each other entry is the larger of two children.
type maxTree []int32

func newMaxTree(n int, v int32) maxTree {
	size := 1
	for size < n {
		size *= 2
	}
	return filled(2*size, v)
}

func (t maxTree) get(i int32) int32 { return t[len(t)/2+int(i)] }

func (t maxTree) set(i, v int32) {
	j := len(t)/2 + int(i)
	t[j] = v
	for ; j > 1; j /= 2 {
		sibling := j ^ 1
		t[j/2] = max(t[j], t[sibling])
	}
}

func (t maxTree) firstAtLeast(v int32) int32 {
	j := 1
	for j < len(t)/2 {
		j *= 2
		if t[j] < v {
			j++
		}
	}
	return int32(j - len(t)/2)
}
