package words

import (
	"context"
	"encoding/binary"
	"math/bits"
	"slices"
)

// Observations is Angluin's observation table. Its upper rows are access words,
// its lower rows are those with one more label, and its columns are suffixes.
type Observations struct {
	Teacher
	Rows     []*Row // upper and lower; the first is that of the empty word
	Upper    []*Row
	Suffixes []Word // the first is the empty word
}

// A Row holds the answers for one word, followed by each suffix.
type Row struct {
	Word   Word
	Cells  Bits
	Next   []*Row // for each label, if the row is upper
	filled int
}

// NewObservations returns the table of the empty word, with no cell filled.
func NewObservations(t Teacher) Observations {
	o := Observations{Teacher: t, Rows: []*Row{{}}, Suffixes: []Word{nil}}
	o.Promote(o.Rows[0])
	return o
}

// Promote makes a lower row upper.
func (o *Observations) Promote(r *Row) {
	o.Upper = append(o.Upper, r)
	o.extend(r)
}

// Grow adds labels, and so makes a learner that embeds the table a mat.Grower.
func (o *Observations) Grow(_ context.Context, arity []int) error {
	o.Labels += len(arity)
	for _, r := range o.Upper {
		o.extend(r)
	}
	return nil
}

func (o *Observations) extend(r *Row) {
	for a := len(r.Next); a < o.Labels; a++ {
		next := &Row{Word: Append(r.Word, a)}
		r.Next = append(r.Next, next)
		o.Rows = append(o.Rows, next)
	}
}

// AddSuffix adds a column, and reports whether it is new.
func (o *Observations) AddSuffix(w Word) bool {
	if slices.ContainsFunc(o.Suffixes, func(known Word) bool { return slices.Equal(known, w) }) {
		return false
	}
	o.Suffixes = append(o.Suffixes, slices.Clone(w))
	return true
}

// Fill asks about the empty cells, in batches of about fillBatch.
func (o *Observations) Fill(ctx context.Context) error {
	const fillBatch = 1 << 14
	for rows := o.Rows; len(rows) > 0; {
		var batch []Word
		n := 0
		for ; n < len(rows) && len(batch) < fillBatch; n++ {
			for _, suffix := range o.Suffixes[rows[n].filled:] {
				batch = append(batch, slices.Concat(rows[n].Word, suffix))
			}
		}
		answers, err := o.Ask(ctx, batch)
		if err != nil {
			return err
		}
		for _, r := range rows[:n] {
			for ; r.filled < len(o.Suffixes); r.filled++ {
				r.Cells = r.Cells.with(r.filled, answers[0])
				answers = answers[1:]
			}
		}
		rows = rows[n:]
	}
	return nil
}

// Bits is a set of columns. Those of one filled table are equally long.
type Bits []uint64

const wordBits = 64

func (b Bits) with(column int, in bool) Bits {
	if column/wordBits == len(b) {
		b = append(b, 0)
	}
	if in {
		b[column/wordBits] |= 1 << (column % wordBits)
	}
	return b
}

// Has reports whether a column is in b.
func (b Bits) Has(column int) bool { return b[column/wordBits]>>(column%wordBits)&1 == 1 }

// Len returns the number of columns in b.
func (b Bits) Len() (n int) {
	for _, word := range b {
		n += bits.OnesCount64(word)
	}
	return n
}

// Outside returns the first column that is in b and not in c, or -1.
func (b Bits) Outside(c Bits) int {
	for i, word := range b {
		if only := word &^ c[i]; only != 0 {
			return wordBits*i + bits.TrailingZeros64(only)
		}
	}
	return -1
}

// Within reports whether b is a subset of c.
func (b Bits) Within(c Bits) bool { return b.Outside(c) < 0 }

// Key returns a text that only equal sets share.
func (b Bits) Key() string {
	key := make([]byte, 0, wordBits/8*len(b))
	for _, word := range b {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}
