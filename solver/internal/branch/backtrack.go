package branch

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
)

const (
	// mostNames is how many names a word has bits for.
	mostNames     = 64
	stepsPerLevel = 5
	usualWidth    = 4 // of a row
	levelsPerPay  = 256
)

// A search that expects fewer guesses than withinReach gets longer turns, until it
// has taken leeway times as many.
const withinReach, leeway = 2e7, 2

// A level is a node with its moves, prepared for the nodes that come before it in
// the order. A row has a state for each of the nodes in columns, a name and a move.
// States are indexes into a node's own list.
type level struct {
	node, member int32 // the node is None for a member that has none
	columns      []int32
	known        int     // how many of the columns have their state already
	named        bool    // whether the member has its name already
	rivals       []int32 // if not, the members with a name that it must avoid
	rows         []int32
	starts       []int32 // if a column is known: for each state of the first, where its rows start

	at, end int32  // the row being tried, and the end of the choices
	avoid   uint64 // the names of the rivals
}

type backtracking struct {
	*order
	levels   []level
	state    []int32 // for each node
	name     []int32 // for each member
	promised int     // the guesses within which it expects to end
	loose    int32   // all members before it have a level
}

// Backtrack is like [Solve], but prunes nothing, and so takes nanoseconds for each
// guess. It follows runs outwards from the place where they die soonest, and names an
// entity where it first meets it. It gives up at once among more than 64 names.
func Backtrack(m *quota.Meter, space *problem.Space, nodes *int) (*problem.Solution, error) {
	if space.P.H.Bindable > mostNames {
		return nil, quota.ErrGaveUp
	}
	if len(space.Nodes) == 0 {
		return &problem.Solution{}, nil
	}
	l, err := newLayout(m, space)
	if err != nil {
		return nil, err
	}
	b := &backtracking{order: newOrder(l), state: make([]int32, len(l.Nodes)), name: make([]int32, len(l.Members))}
	anchor, expected, err := b.bestAnchor(m)
	if err != nil {
		return nil, err
	}
	b.restart(anchor)
	if expected < withinReach {
		b.promised = int(leeway * expected)
	}
	return b.run(m, nodes)
}

func (b *backtracking) run(m *quota.Meter, nodes *int) (*problem.Solution, error) {
	work := 0
	for depth, entered := 0, 1; ; entered++ {
		if depth == len(b.levels) {
			if !b.addLevel() {
				return b.solution(), nil
			}
			work += b.work() + stepsPerCell*len(b.levels[depth].rows)
		}
		work += b.enter(&b.levels[depth])
		for !b.advance(&b.levels[depth]) {
			if depth == 0 {
				return nil, nil
			}
			depth--
		}
		depth++
		if entered%levelsPerPay == 0 || work > levelsPerPay*levelsPerPay {
			if entered < b.promised {
				m.Expect(int64(work))
			}
			if err := m.Spend(work); err != nil {
				return nil, err
			}
			work = 0
		}
		*nodes++
	}
}

// enter finds the choices of a level, and returns its steps.
func (b *backtracking) enter(l *level) int {
	width := int32(len(l.columns) + 2)
	l.at, l.end = -width, int32(len(l.rows))
	if l.known > 0 {
		state := b.state[l.columns[0]]
		l.at, l.end = l.starts[state]-width, l.starts[state+1]
	}
	l.avoid = 0
	for _, rival := range l.rivals {
		l.avoid |= 1 << uint(b.name[rival])
	}
	return stepsPerLevel + (int(l.end-l.at)/usualWidth+len(l.rivals))/2
}

// advance takes the next row of a level that fits, and reports whether there is one.
func (b *backtracking) advance(l *level) bool {
	columns := int32(len(l.columns))
	width := columns + 2
	for l.at += width; l.at < l.end; l.at += width {
		name := l.rows[l.at+columns]
		if l.named && name != b.name[l.member] || l.avoid>>uint(name)&1 == 1 {
			continue
		}
		states := l.rows[l.at : l.at+columns]
		if l.known > 1 && !b.agrees(l, states) {
			continue
		}
		b.name[l.member] = name
		for i := l.known; i < len(states); i++ {
			b.state[l.columns[i]] = states[i]
		}
		return true
	}
	return false
}

func (b *backtracking) agrees(l *level, states []int32) bool {
	for i, node := range l.columns[:l.known] {
		if b.state[node] != states[i] {
			return false
		}
	}
	return true
}

// addLevel prepares the next level, if there is one. Members with one name come first,
// then the nodes, and then the members that are only live.
func (b *backtracking) addLevel() bool {
	for len(b.touched) == 0 && int(b.loose) < len(b.Members) {
		b.loose++
		if len(b.Members[b.loose-1].Names) == 1 {
			b.addMember(b.loose - 1)
			return true
		}
	}
	if len(b.touched) == 0 {
		b.loose = 0
	}
	node, _ := b.peek()
	if node != problem.None {
		b.addNode(node)
		return true
	}
	for ; int(b.loose) < len(b.Members); b.loose++ {
		if !b.hasName[b.loose] {
			b.addMember(b.loose)
			return true
		}
	}
	return false
}

func (b *backtracking) newLevel(node, member int32) level {
	l := level{node: node, member: member, named: b.hasName[member]}
	if !l.named {
		l.rivals = slices.DeleteFunc(slices.Clone(b.conflicts[member]), func(other int32) bool { return !b.hasName[other] })
	}
	return l
}

func (b *backtracking) addMember(member int32) {
	l := b.newLevel(problem.None, member)
	for _, name := range b.Members[member].Names {
		l.rows = append(l.rows, name, problem.None)
	}
	b.hasName[member] = true
	b.levels = append(b.levels, l)
}

func (b *backtracking) addNode(node int32) {
	const itself = -1 // the rank of the node's own state
	l := b.newLevel(node, b.Nodes[node].Member)
	all := append([]child{{node, itself}}, b.children[node]...)
	var columns []child
	for _, known := range [...]bool{true, false} {
		l.known = len(columns)
		for _, c := range all {
			if b.hasState[c.node] == known {
				columns = append(columns, c)
				l.columns = append(l.columns, c.node)
			}
		}
	}
	var rows [][]int32
	for _, move := range b.Nodes[node].Moves {
		e := &b.P.H.Edges[move]
		row := make([]int32, 0, len(columns)+2)
		for _, c := range columns {
			q := e.From
			if c.rank != itself {
				q = b.P.H.Target(e, c.rank)
			}
			// In a loop of one letter, a node is its own child.
			if i, ok := slices.BinarySearch(b.states[c.node], q); ok && (c.node != node || q == e.From) {
				row = append(row, int32(i))
			}
		}
		if len(row) == len(columns) {
			rows = append(rows, append(row, e.Name, move))
		}
	}
	l.setRows(rows, len(b.states[l.columns[0]]))
	b.take(node)
	b.levels = append(b.levels, l)
}

// setRows sorts rows by their first column, which has so many states.
func (l *level) setRows(rows [][]int32, states int) {
	slices.SortStableFunc(rows, func(a, b []int32) int { return int(a[0] - b[0]) })
	l.rows = slices.Concat(rows...)
	l.starts = make([]int32, states+1)
	for _, row := range rows {
		l.starts[row[0]+1] += int32(len(row))
	}
	for i := range states {
		l.starts[i+1] += l.starts[i]
	}
}

func (b *backtracking) solution() *problem.Solution {
	s := &problem.Solution{Moves: make([]int32, len(b.Nodes)), Names: b.name}
	for _, l := range b.levels {
		if l.node != problem.None {
			s.Moves[l.node] = l.rows[int(l.at)+len(l.columns)+1]
		}
	}
	return s
}
