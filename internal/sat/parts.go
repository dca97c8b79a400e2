package sat

import (
	"reflect"
	"unsafe"

	"github.com/go-air/gini"
	"github.com/go-air/gini/z"
)

// noClause is gini's reason for a decision, and its conflict if there is none.
const noClause z.C = 0

// parts are the pieces of gini's search: propagation, conflict analysis, the order of
// variables and the store of clauses. gini's package xo exports them, but gini keeps that in a
// private field. Only this file knows their names and layout in v1.0.4, and TestGiniHasTheParts pins those.
type parts struct {
	trail interface {
		Prop() (conflict z.C)
		Assign(l z.Lit, reason z.C)
		Back(level int)
	}
	order interface {
		Guess(values []int8) z.Lit
		Push(phase z.Lit)
	}
	store interface {
		InUse(c z.C) bool
		Lits(c z.C, to []z.Lit) []z.Lit
		Remove(cs ...z.C)
	}
	derive reflect.Value // a method, whose result is of a type that cannot be named here

	values       []int8  // for each literal: 1, -1, or 0 if it has none
	levels       []int   // for each variable
	savedPhases  []int8  // for each variable
	assigned     []z.Lit // in order, up to tail
	tail         *int
	watches      [][]uint64 // for each literal
	level        *int
	propagations *int64
	bump         *float64 // what a conflict adds to the activity of its variables
	data         *[]z.Lit // a clause is an index into this, after its header
	learned      *[]z.C   // in order
	empty        *z.C     // the empty clause, if one was added
}

// partsOf returns the parts of g, which must have all its variables by now.
func partsOf(g *gini.Gini) parts {
	xo := field(reflect.ValueOf(g), "xo")
	trail, order, store, variables := field(xo, "Trail"), field(xo, "Guess"), field(xo, "Cdb"), field(xo, "Vars")
	p := parts{
		derive:       field(xo, "Driver").MethodByName("Derive"),
		values:       *pointer[[]int8](variables, "Vals"),
		levels:       *pointer[[]int](variables, "Levels"),
		watches:      *(*[][]uint64)(field(variables, "Watches").Addr().UnsafePointer()),
		savedPhases:  *pointer[[]int8](order, "cache"),
		assigned:     *pointer[[]z.Lit](trail, "D"),
		tail:         pointer[int](trail, "Tail"),
		level:        pointer[int](trail, "Level"),
		propagations: pointer[int64](trail, "Props"),
		bump:         pointer[float64](order, "bumpInc"),
		data:         pointer[[]z.Lit](field(store, "CDat").Addr(), "D"),
		learned:      pointer[[]z.C](store, "Learnts"),
		empty:        pointer[z.C](store, "Bot"),
	}
	// gini shortens a learned clause only through the levels that it has marked, and never marks level 0.
	(*pointer[[]bool](field(xo, "Driver"), "Lvls"))[0] = true
	reflect.ValueOf(&p.trail).Elem().Set(trail)
	reflect.ValueOf(&p.order).Elem().Set(order)
	reflect.ValueOf(&p.store).Elem().Set(store)
	return p
}

// field returns a field of the struct that v points to, as if it were exported.
func field(v reflect.Value, name string) reflect.Value {
	f := v.Elem().FieldByName(name)
	return reflect.NewAt(f.Type(), unsafe.Pointer(f.UnsafeAddr())).Elem()
}

// pointer panics unless the field is a T.
func pointer[T any](v reflect.Value, name string) *T { return field(v, name).Addr().Interface().(*T) }

// earlierLevels returns the literals that were true before the last decision.
func (p *parts) earlierLevels() []z.Lit {
	n := *p.tail
	for n > 0 && p.levels[p.assigned[n-1].Var()] == *p.level {
		n--
	}
	return p.assigned[:n]
}

// analyze learns a clause from a conflict. All its literals but the first are false from
// the level returned on. The literals are gini's own, and must not be kept.
func (p *parts) analyze(conflict z.C) (c z.C, lits []z.Lit, level int) {
	p.derive.Call([]reflect.Value{reflect.ValueOf(conflict)})
	c = (*p.learned)[len(*p.learned)-1]
	lits = (*p.data)[c:]
	size, latest := 1, 1
	for ; lits[size] != z.LitNull; size++ {
		if l := p.levels[lits[size].Var()]; l > level {
			latest, level = size, l
		}
	}
	if latest > 1 {
		// gini watches any second literal. Unless that is the first to lose its value, units are missed.
		old := p.watches[lits[1]]
		p.watches[lits[1]] = old[:len(old)-1]
		p.watches[lits[latest]] = append(p.watches[lits[latest]], old[len(old)-1])
		lits[1], lits[latest] = lits[latest], lits[1]
	}
	return c, lits[:size], level
}

// stamp returns a value that changes whenever a clause takes part in a conflict.
func (p *parts) stamp(c z.C) uint32 { return uint32((*p.data)[c-1]) }
