package child

import (
	"bytes"
	"strings"
	"sync"
	"unicode"
)

// tailBytes is enough for a short stack trace.
const tailBytes = 2048

// A Tail is a writer that keeps a program's last words. Its zero value is ready
// to use, and it is safe for concurrent use.
type Tail struct {
	mu   sync.Mutex
	last []byte
	cut  bool
}

// Write keeps the end of all that has been written. It never fails.
func (t *Tail) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.cut = t.cut || len(t.last)+len(p) > tailBytes
	t.last = append(t.last, p[max(0, len(p)-tailBytes):]...)
	t.last = t.last[max(0, len(t.last)-tailBytes):]
	return len(p), nil
}

// String returns the last lines, fit to print: trimmed, valid UTF-8, and with
// no control characters but newlines and tabs. An ellipsis marks a cut.
func (t *Tail) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	text, mark := bytes.TrimSpace(t.last), ""
	if t.cut {
		mark = "…"
		text = text[max(bytes.IndexByte(text, '\n'), 0):]
	}
	return mark + strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, string(text))
}
