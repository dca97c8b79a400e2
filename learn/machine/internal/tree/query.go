package tree

// A Query is steps to be played after a node, until an output is not the one
// that its step expects.
//
// A value that is not old at From is a variable. In an input it first stands for
// a new value. In an output it first stands for the value that the system makes
// up there, which a later input can thus send back.
type Query struct {
	From  *Node
	Steps []Step
}

// Translate returns the query that asks at one node what the steps ask at
// another. The old values that rename maps to None become variables.
func Translate(steps []Step, to *Node, rename func(Value) Value) Query {
	return Query{to, MapSteps(steps, func(v Value) Value {
		if w := rename(v); w != None {
			return w
		}
		return to.Count + v
	})}
}

// An Answer is how far a query got.
type Answer struct {
	End    *Node
	Agreed bool // each output was the expected one
}

// Lookup answers a query from the revealed nodes, if they suffice. If not, End is
// as far as they go.
func (q Query) Lookup() (a Answer, ok bool) { return q.follow((*Node).Child) }

// LookupHidden is Lookup among all nodes.
func (q Query) LookupHidden() (a Answer, ok bool) {
	return q.follow(func(n *Node, input Action) *Node { return find(n.children, input) })
}

func (q Query) follow(child func(*Node, Action) *Node) (Answer, bool) {
	n := q.From
	b := NewBinder(n.Count)
	for _, s := range q.Steps {
		if n.Silent() {
			return Answer{End: n}, true
		}
		next := child(n, b.Input(s.In))
		if next == nil {
			return Answer{End: n}, false
		}
		n = next
		if !b.Output(s.Out, n.Out) {
			return Answer{End: n}, true
		}
	}
	return Answer{n, true}, true
}

// A Binder gives the variables of a query their values while it is played.
type Binder struct {
	old    Value
	Count  Value   // the number of values of the trace so far
	values []Value // of each variable, or None
}

// NewBinder returns the binder for a query after a node with so many values.
func NewBinder(count Value) *Binder { return &Binder{old: count, Count: count} }

// variable returns the place of a variable's value.
func (b *Binder) variable(v Value) *Value {
	for int(v-b.old) >= len(b.values) {
		b.values = append(b.values, None)
	}
	return &b.values[v-b.old]
}

// Input returns the next input in normal form.
func (b *Binder) Input(input Action) Action {
	return input.Map(func(v Value) Value {
		if v < b.old {
			return v
		}
		value := b.variable(v)
		if *value == None {
			*value = b.Count
			b.Count++
		}
		return *value
	})
}

// Output takes the next output, and reports whether it is the expected one.
func (b *Binder) Output(expected, got Action) bool {
	agreed := expected.Name == got.Name && len(expected.Values) == len(got.Values)
	for i, v := range got.Values {
		madeUp := v == b.Count
		if madeUp {
			b.Count++
		}
		if i >= len(expected.Values) {
			continue
		}
		want := expected.Values[i]
		if want >= b.old {
			value := b.variable(want)
			if *value == None && madeUp {
				*value = v
			}
			want = *value
		}
		agreed = agreed && want == v
	}
	return agreed
}
