package nf

import (
	"fmt"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/lex"
)

// A FitError says why no renaming of an input lies within an alphabet. Either
// Missing is not empty, or the other fields describe the binder that is
// shortest of names.
type FitError struct {
	Missing []Letter // the free names that have no plain letter

	Place int      // of the binder; in a lasso it may lie on a later turn
	Used  bool     // whether it is used, and so needs a name with both letters
	Bound int      // how many bound names are live across it
	Free  []string // the free names that are live across it

	barred string // a plain name of the input or the alphabet that is spelled like a binder
}

// Error gives the cause.
func (e *FitError) Error() string {
	cause := fmt.Sprintf("the alphabet has no name left for the binder at place %d", e.Place+1)
	if len(e.Missing) > 0 {
		cause = fmt.Sprintf("the free name %v is not in the alphabet", e.Missing[0])
	}
	if e.barred != "" {
		cause += fmt.Sprintf("; %v is a plain name that starts with a bar, and the binder is %v", Letter{Name: e.barred}, Letter{Name: e.barred[1:], Bar: true})
		cause += ", whose Letter has Bar set and no bar in its Name"
	}
	return cause
}

// barredName returns the first name that was likely meant as a binder, or "". Such a name
// is not refused, as a name may be any text, and stored automata may have it.
func barredName(letters []Letter) string {
	for _, l := range letters {
		if rest, ok := strings.CutPrefix(l.Name, "|"); ok && !l.Bar && lex.Spell(rest, false) == rest {
			return l.Name
		}
	}
	return ""
}

// Fits returns nil if some renaming of x lies within the alphabet, and a
// [*FitError] if none does. It only counts live names, so it is fast even for
// a lasso whose renaming would be very long.
func Fits(x Input, a Alphabet) error {
	if x.kind == Lasso {
		// The second turn is like all later ones, and the third shows what is live in it.
		const turns = 3
		x = x.prefix(x.stem + turns*(x.Len()-x.stem))
	}
	b := Bind(x)
	var missing []Letter
	competes := filled(b.Len(), true) // whether an entity holds a name that a binder could take
	for e, p := range b.first {
		if c := x.letters[p]; !c.bar() {
			l := Letter{Name: x.names[c.name()]}
			_, competes[e] = a.rank[l.Name]
			if !a.has[l] {
				missing = append(missing, l)
			}
		}
	}
	if missing != nil {
		return &FitError{Missing: missing, barred: barredName(missing)}
	}
	worst, shortage := none, 0
	for p, live := range b.countLive(x, competes) {
		if !x.letters[p].bar() {
			continue
		}
		names := len(a.bars)
		if b.next[p] != none {
			names = a.paired
		}
		if s := int(live) + 1 - names; s > shortage {
			worst, shortage = p, s
		}
	}
	if worst == none {
		return nil
	}
	e := b.describeBinder(x, worst)
	e.barred = barredName(a.letters)
	return e
}

// countLive returns for each place of a word or tree how many of the counted
// entities are live on the way into it. An entity is live on the paths from its
// binder to its uses, so each use adds one to all places above it, and takes it
// back from the place where its path meets the one before.
func (b *Binding) countLive(x Input, counted []bool) []int32 {
	live := make([]int32, x.Len())
	previous := filled[int32](b.Len(), none)
	var path []int32 // in a tree, from the root to this place
	for p, e := range b.entity {
		if x.kind == Tree {
			for len(path) > 0 && x.End(int(top(path))) == p {
				pop(&path)
			}
			path = append(path, int32(p))
		}
		if counted[e] && !x.letters[p].bar() {
			live[p]++
			if meet := previous[e]; meet != none {
				if i, onPath := slices.BinarySearch(path, meet); x.kind == Tree && !onPath {
					meet = path[i-1]
				}
				live[meet]--
			}
		}
		previous[e] = int32(p)
	}
	for p := x.Len() - 1; p >= 0; p-- {
		for child := p + 1; child < x.End(p); child = x.End(child) {
			live[p] += live[child]
		}
	}
	return live
}

func (b *Binding) describeBinder(x Input, place int) *FitError {
	fault := &FitError{Place: place, Used: b.next[place] != none}
	seen := make([]bool, b.Len())
	for p := place + 1; p < x.End(place); p++ {
		e := b.entity[p]
		first := b.first[e]
		switch {
		case seen[e]:
		case !x.letters[first].bar():
			fault.Free = append(fault.Free, x.names[x.letters[first].name()])
		case int(first) < place:
			fault.Bound++
		}
		seen[e] = true
	}
	return fault
}
