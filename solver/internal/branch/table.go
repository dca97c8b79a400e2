package branch

import (
	"slices"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/step2/problem"
)

// tables holds a table for each node, with a row for each move. Its columns are the
// state, the name, and the states of the children that are in the space. A cell is
// a value in one column of one table, and counts the rows that still have it. So the
// work of pruning is in proportion to the rows that go (the algorithm AC-4).
type tables struct {
	rows    []row
	entries []int32 // the cells of all rows
	cells   []cell
	byCell  []int32 // the rows of all cells
	// firstCell has for each value the first of a list of its cells.
	firstCell []int32
	firstRow  []int32 // for each node
	dropped   []int32 // the rows that are gone, in order
}

type row struct {
	start, end int32 // in entries
	move       int32
	gone       bool
}

type cell struct {
	rows       int32 // how many are left
	value      int32
	start, end int32 // in byCell
	next       int32 // the next cell with this value, or None
}

func (n *network) addTables(m *quota.Meter) error {
	const usualColumns = 3
	s := n.space
	if err := m.Spend(stepsPerCell * usualColumns * s.Moves); err != nil {
		return err
	}
	n.rows = make([]row, 0, s.Moves)
	n.entries = make([]int32, 0, usualColumns*s.Moves)
	n.byCell = make([]int32, 0, usualColumns*s.Moves)
	n.firstCell = slices.Repeat([]int32{problem.None}, len(n.values))
	for node := range s.Nodes {
		if err := m.Spend(len(s.Nodes[node].Moves)); err != nil {
			return err
		}
		firstCell := len(n.cells)
		n.firstRow = append(n.firstRow, int32(len(n.rows)))
		n.addTable(node)
		n.indexRows(n.firstRow[node], firstCell)
	}
	for _, c := range n.cells {
		if c.rows == 0 {
			n.remove(c.value)
		}
	}
	return nil
}

// A column is a variable of a table.
type column struct {
	variable int32
	rank     int   // of the child, if it is one
	offset   int32 // from a value to its cell
}

func (n *network) addColumn(v int32, rank int) column {
	first := n.variables[v].first
	c := column{v, rank, int32(len(n.cells)) - first}
	for value := first; value < n.end(v); value++ {
		n.cells = append(n.cells, cell{value: value, next: n.firstCell[value]})
		n.firstCell[value] = value + c.offset
	}
	return c
}

func (n *network) addTable(node int) {
	s := n.space
	at, h := &s.Nodes[node], s.P.H
	columns := []column{n.addColumn(int32(node), 0), n.addColumn(n.firstName+at.Member, 0)}
	for _, c := range childrenOf(s, node) {
		columns = append(columns, n.addColumn(c.node, c.rank))
	}
	var meanings []int32
	for _, move := range at.Moves {
		e := &h.Edges[move]
		meanings = append(meanings[:0], e.From, e.Name)
		for _, c := range columns[len(meanings):] {
			meanings = append(meanings, h.Target(e, c.rank))
		}
		n.addRow(move, columns, meanings)
	}
}

// addRow adds a move, unless it has a state or name that no variable has.
func (n *network) addRow(move int32, columns []column, meanings []int32) {
	start := len(n.entries)
	for i, c := range columns {
		value := n.valueOf(c.variable, meanings[i])
		if value == problem.None {
			n.entries = n.entries[:start]
			return
		}
		n.entries = append(n.entries, value+c.offset)
	}
	for _, c := range n.entries[start:] {
		n.cells[c].rows++
	}
	n.rows = append(n.rows, row{start: int32(start), end: int32(len(n.entries)), move: move})
}

// indexRows lists the rows of each cell of the last table.
func (n *network) indexRows(firstRow int32, firstCell int) {
	end := int32(len(n.byCell))
	for i := range n.cells[firstCell:] {
		c := &n.cells[firstCell+i]
		c.start, c.end = end, end
		end += c.rows
	}
	n.byCell = slices.Grow(n.byCell, int(end)-len(n.byCell))[:end]
	for r := firstRow; int(r) < len(n.rows); r++ {
		for _, i := range n.entries[n.rows[r].start:n.rows[r].end] {
			c := &n.cells[i]
			n.byCell[c.end] = r
			c.end++
		}
	}
}

// dropRows drops the rows with a value that is gone, and removes the values that so lose their last row.
func (n *network) dropRows(value int32) {
	rows, cells := n.rows, n.cells
	for i := n.firstCell[value]; i != problem.None && !n.wipedOut; i = cells[i].next {
		c := &cells[i]
		n.work += stepsPerLink
		if c.rows == 0 {
			continue
		}
		n.work += int(c.end-c.start)/2 + stepsPerRow*int(c.rows)
		for _, r := range n.byCell[c.start:c.end] {
			row := &rows[r]
			if row.gone {
				continue
			}
			row.gone = true
			n.dropped = append(n.dropped, r)
			for _, j := range n.entries[row.start:row.end] {
				other := &cells[j]
				other.rows--
				if other.rows == 0 {
					n.remove(other.value)
				}
			}
		}
		if n.wipedOut {
			n.variables[n.owner[value]].weight++
		}
	}
}

// restoreRows brings back all but so many of the rows that were dropped.
func (t *tables) restoreRows(keep int) {
	for _, r := range t.dropped[keep:] {
		row := &t.rows[r]
		row.gone = false
		for _, c := range t.entries[row.start:row.end] {
			t.cells[c].rows++
		}
	}
	t.dropped = t.dropped[:keep]
}

// moveAt returns the first move that is left at a node.
func (t *tables) moveAt(node int32) int32 {
	rows := t.rows[t.firstRow[node]:]
	return rows[slices.IndexFunc(rows, func(r row) bool { return !r.gone })].move
}
