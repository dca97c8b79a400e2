package trace

import "encoding/binary"

// historySteps is how many steps before a fault are shown.
const historySteps = 3

// A history holds the last steps of a trace. They are packed into one buffer that
// is used again, as there is a history for each open trace.
type history struct {
	packed []byte
	steps  []packedStep // the oldest first
}

type packedStep struct {
	file, line int
	inputs     int32 // how many of its names are the input's
	bytes      int
}

// add takes a step as its names in order.
func (h *history) add(file, line int, names []string, inputs int) {
	if len(h.steps) == historySteps {
		h.packed = append(h.packed[:0], h.packed[h.steps[0].bytes:]...)
		h.steps = append(h.steps[:0], h.steps[1:]...)
	}
	start := len(h.packed)
	for _, name := range names {
		h.packed = binary.AppendUvarint(h.packed, uint64(len(name)))
		h.packed = append(h.packed, name...)
	}
	h.steps = append(h.steps, packedStep{file, line, int32(inputs), len(h.packed) - start})
}

func (h *history) events(files []string, trace string) []Event {
	var events []Event
	rest := h.packed
	for _, s := range h.steps {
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

func (h *history) bytes() int {
	const stepBytes = 32
	return cap(h.packed) + stepBytes*cap(h.steps)
}
