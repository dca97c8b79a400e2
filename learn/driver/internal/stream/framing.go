package stream

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"time"
)

// A Framing says where a reply ends. What arrives is cut into units: packets if there
// is a Length, and otherwise lines. By default a reply is one unit.
type Framing struct {
	Length *Length
	// Until, if not nil, matches the last unit of a reply.
	Until *Marker
	// Quiet, if not 0, ends a reply when nothing comes for so long. With neither of
	// the above, nothing else does.
	Quiet time.Duration
	// Ping, if not nil, ends each reply, in place of Until and Quiet.
	Ping *Ping

	// Greeting matches the last unit that comes before any input. If it is nil and
	// NoGreeting is false, the first connection shows whether there is one.
	Greeting   *Marker
	NoGreeting bool
}

// hasEnd reports whether a reply shows where it ends.
func (f Framing) hasEnd() bool { return f.Until != nil || f.Length != nil || f.Quiet == 0 }

// MayBeSilent reports whether no reply is an event, and not an error.
func (f Framing) MayBeSilent() bool { return f.Quiet > 0 || f.Ping != nil }

// mayGreet reports whether a greeting could be told from the first reply, unasked.
func (f Framing) mayGreet() bool {
	return !f.NoGreeting && (f.Until != nil || f.Length != nil || f.MayBeSilent())
}

// A Length is a field of a packet that counts the bytes after it.
type Length struct {
	At           int // the bytes before it
	Size         int // its own bytes, or Varint
	LittleEndian bool
	Add          int // to the count
}

// Varint is the size of a length that has seven bits in each byte, the lowest first, as in MQTT.
const Varint = 0

// packetSize returns the bytes of the packet that data starts with, once its length has
// arrived. If the length is too small to be true, the size is negative.
func (l *Length) packetSize(data []byte) (size int, known bool) {
	if len(data) <= l.At || len(data) < l.At+l.Size {
		return 0, false
	}
	count, own := l.read(data[l.At:])
	if own == 0 {
		return 0, false
	}
	after := int64(min(count, math.MaxUint32)) + int64(l.Add)
	if after < 0 {
		return -1, true
	}
	return int(min(int64(l.At+own)+after, math.MaxInt32)), true
}

// read returns the number that data starts with, and its bytes: 0 if it is not whole.
func (l *Length) read(data []byte) (count uint64, size int) {
	if l.Size == Varint {
		count, size = binary.Uvarint(data)
		if size < 0 {
			return math.MaxUint64, -size
		}
		return count, size
	}
	field := bytes.Clone(data[:l.Size])
	if l.LittleEndian {
		slices.Reverse(field)
	}
	for _, b := range field {
		count = count<<8 | uint64(b)
	}
	return count, l.Size
}
