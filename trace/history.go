package trace

import (
	"encoding/binary"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/internal/text/lex"
)

// historySteps is how many steps before a fault are shown.
const historySteps = 3

// A history holds the last steps of a trace, the oldest first. There is one for
// each open trace, so their names are packed into one buffer that is used again.
type history struct {
	packed []byte
	steps  [historySteps]packedStep
	count  int
}

type packedStep struct {
	line   int
	bytes  int
	file   int32
	inputs int32 // how many of its names are the input's
}

// add uses scratch as a buffer, and returns it.
func (h *history) add(file int, e *Event, scratch []byte) []byte {
	scratch = packAction(scratch[:0], &e.Step.Input)
	if e.Step.Output != nil {
		scratch = packAction(scratch, e.Step.Output)
	}
	kept := h.packed
	if h.count == historySteps {
		kept = kept[h.steps[0].bytes:]
		h.count = copy(h.steps[:], h.steps[1:])
	}
	if size := len(kept) + len(scratch); size > cap(h.packed) {
		h.packed = make([]byte, 0, size+size/8) // append would double it
	}
	h.packed = append(append(h.packed[:0], kept...), scratch...)
	h.steps[h.count] = packedStep{e.Line, len(scratch), int32(file), int32(1 + len(e.Step.Input.Values))}
	h.count++
	return scratch
}

func packAction(packed []byte, a *ra.Action) []byte {
	packed = lex.AppendSized(packed, a.Name)
	for _, value := range a.Values {
		packed = lex.AppendSized(packed, value)
	}
	return packed
}

func (h *history) events(files []string, trace string) []Event {
	var events []Event
	rest := h.packed
	for _, s := range h.steps[:h.count] {
		var names []string
		for packed := rest[:s.bytes]; len(packed) > 0; {
			size, n := binary.Uvarint(packed)
			packed = packed[n:]
			names = append(names, string(packed[:size]))
			packed = packed[size:]
		}
		rest = rest[s.bytes:]
		events = append(events, Event{File: files[s.file], Line: s.line, Trace: trace, Step: stepOf(names, int(s.inputs))})
	}
	return events
}
