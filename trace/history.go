package trace

import (
	"encoding/binary"
	"time"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
)

// historySteps is how many steps before a fault are shown.
const historySteps = 3

// A packer turns an event into a few bytes, and back. Open traces and partial matches
// keep their events so, as there may be millions.
type packer struct {
	files  []string
	number map[string]int // of each file
	latest int            // the number of the last event's file, which spares a look-up
	buffer []byte
}

// pack returns the event without its key. The result is valid until the next call.
func (p *packer) pack(e *Event) []byte {
	b := binary.AppendUvarint(p.buffer[:0], uint64(p.numberOf(e.File)))
	b = binary.AppendUvarint(b, uint64(e.Line))
	b = binary.AppendUvarint(b, uint64(e.Time.Unix()-zeroUnix))
	b = binary.AppendUvarint(b, uint64(e.Time.Nanosecond()))
	b = binary.AppendUvarint(b, uint64(len(e.Step.Input.Values)))
	b = packAction(b, &e.Step.Input)
	if e.Step.Output != nil {
		b = packAction(b, e.Step.Output)
	}
	p.buffer = b
	return b
}

// zeroUnix makes the zero time the shortest to pack.
var zeroUnix = time.Time{}.Unix()

func (p *packer) numberOf(file string) int {
	if len(p.files) > 0 && p.files[p.latest] == file {
		return p.latest
	}
	if _, ok := p.number[file]; !ok {
		p.number[file] = len(p.files)
		p.files = append(p.files, file)
	}
	p.latest = p.number[file]
	return p.latest
}

func packAction(packed []byte, a *ra.Action) []byte {
	packed = lex.AppendSized(packed, a.Name)
	for _, value := range a.Values {
		packed = lex.AppendSized(packed, value)
	}
	return packed
}

func (p *packer) unpack(packed []byte, trace string) Event {
	number := func() int64 {
		n, size := binary.Uvarint(packed)
		packed = packed[size:]
		return int64(n)
	}
	e := Event{File: p.files[number()], Trace: trace}
	e.Line = int(number())
	seconds := number() + zeroUnix
	e.Time = time.Unix(seconds, number()).UTC()
	inputs := 1 + int(number())
	var names []string
	for len(packed) > 0 {
		size := number()
		names = append(names, string(packed[:size]))
		packed = packed[size:]
	}
	e.Step = stepOf(names, inputs)
	return e
}

// A history holds the last steps of a trace, the oldest first, in one buffer that is
// used again.
type history struct {
	packed []byte
	sizes  [historySteps]int32 // 0 while there are fewer steps
}

func (h *history) add(step []byte) {
	kept := h.packed[h.sizes[0]:]
	copy(h.sizes[:], h.sizes[1:])
	h.sizes[historySteps-1] = int32(len(step))
	if size := len(kept) + len(step); size > cap(h.packed) {
		h.packed = make([]byte, 0, size+size/8) // append would double it
	}
	h.packed = append(append(h.packed[:0], kept...), step...)
}

func (h *history) events(p *packer, trace string) []Event {
	var events []Event
	rest := h.packed
	for _, size := range h.sizes {
		if size > 0 {
			events = append(events, p.unpack(rest[:size], trace))
		}
		rest = rest[size:]
	}
	return events
}
