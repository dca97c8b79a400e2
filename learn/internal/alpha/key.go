package alpha

import (
	"encoding/binary"
	"slices"

	"github.com/barsat/barsat/nf"
)

// A Coder gives words of label numbers a key that exactly the α-equivalent ones
// share. With k names a learner or a test suite meets each class up to k! times,
// too often to build an input and ask [nf.Normal]. Keys stay the same when labels
// are appended. It is not safe for concurrent use.
type Coder struct {
	barOf   []int // for each label, that of its name's bar letter, or -1
	boundAt []int // for each bar label, one more than the last place that had it, or 0
}

// NewCoder returns the coder for these labels.
func NewCoder(labels []nf.Label) *Coder {
	c := &Coder{barOf: make([]int, len(labels)), boundAt: make([]int, len(labels))}
	for i, l := range labels {
		l.Bar = true
		c.barOf[i] = slices.Index(labels, l)
	}
	return c
}

// AppendKey appends the key of a word. It also reports whether a name that can be
// bound is free there.
func (c *Coder) AppendKey(key []byte, word []int) (_ []byte, unbound bool) {
	clear(c.boundAt)
	for p, label := range word {
		bar := c.barOf[label]
		var code int // 0 for a binder, even for a use, odd for a free name
		switch {
		case bar == label:
			c.boundAt[bar] = p + 1
		case bar >= 0 && c.boundAt[bar] > 0:
			code = 2 * c.boundAt[bar]
		default:
			code = 2*label + 1
			unbound = unbound || bar >= 0
		}
		key = binary.AppendUvarint(key, uint64(code))
	}
	return key, unbound
}
