package driver

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"unicode"

	"github.com/barsat/barsat/internal/text/source"
)

// A mark says what a line of the log holds.
type mark string

const (
	sent     mark = ">"
	received mark = "<"
	readAs   mark = "="
	remark   mark = "#"
)

// logs lets the jobs take turns at Options.Log.
type logs struct{ mu sync.Mutex }

// of returns the log of a job, or nil if there is no writer.
func (l *logs) of(w io.Writer, job int, hidden secrets) *log {
	if w == nil {
		return nil
	}
	return &log{mu: &l.mu, w: w, job: job, secrets: hidden}
}

// A log is one job's part of Options.Log. A nil *log writes nothing.
type log struct {
	mu      *sync.Mutex
	w       io.Writer
	job     int
	secrets secrets
}

func (l *log) write(m mark, text string) {
	if l == nil {
		return
	}
	var lines []byte
	for line := range strings.SplitSeq(l.secrets.conceal(text), "\n") {
		lines = fmt.Appendf(lines, "%d%s %s\n", l.job, m, printable(line))
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	_, _ = l.w.Write(lines) // a log that fails must not end the run
}

// printable spells out the control characters of a text, which a terminal would obey.
func printable(text string) string {
	var b strings.Builder
	for _, r := range source.Escape(text) {
		if unicode.IsControl(r) && r != '\t' {
			b.WriteString(strings.Trim(fmt.Sprintf("%q", r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}
