package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/barsat/barsat/cmd/barsat/internal/watchdog"
	"github.com/barsat/barsat/nf"
)

// A terminal is a command's three streams. Results go to stdout, and all else
// to stderr. An error in writing results sticks, and finish reports it.
type terminal struct {
	stdin  io.Reader // its reads end when the command is stopped
	stdout *bufio.Writer
	sink   *watchdog.Output // behind stdout
	stderr io.Writer

	running context.Context // ends at a signal, or at a write that blocks for too long
	ctx     context.Context // for reading automata: it also ends at --timeout

	colour, showsProgress bool
	offScreen             bool      // results go to a file, and so need not wipe the progress
	progressAt            time.Time // when progress was last drawn, or the start
	progressShown         bool
}

const (
	bufferSize    = 64 << 10
	progressEvery = 100 * time.Millisecond
)

// The escape sequences of ANSI terminals.
const (
	green     = "\x1b[1;32m"
	red       = "\x1b[1;31m"
	noColour  = "\x1b[0m"
	clearRest = "\x1b[K"
	clearLine = "\r" + clearRest
)

func newTerminal() *terminal {
	sink := &watchdog.Output{To: os.Stdout}
	return &terminal{
		stdin:         os.Stdin,
		stdout:        bufio.NewWriterSize(sink, bufferSize),
		sink:          sink,
		stderr:        os.Stderr,
		running:       context.Background(),
		ctx:           context.Background(),
		colour:        isScreen(os.Stdout) && os.Getenv("NO_COLOR") == "",
		showsProgress: isScreen(os.Stderr),
		offScreen:     isOffScreen(os.Stdout),
		progressAt:    time.Now(),
	}
}

func isScreen(f *os.File) bool { return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" }

// isOffScreen reports whether what is written to f cannot reach a terminal, as it can through a pipe.
func isOffScreen(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode()&(os.ModeNamedPipe|os.ModeSocket) == 0 && !term.IsTerminal(int(f.Fd()))
}

func (t *terminal) println(a ...any) {
	t.makeRoom()
	fmt.Fprintln(t.stdout, a...)
}

func (t *terminal) printf(format string, a ...any) {
	t.makeRoom()
	fmt.Fprintf(t.stdout, format, a...)
}

// printJSON prints v on one line.
func (t *terminal) printJSON(v any) error {
	t.makeRoom()
	e := json.NewEncoder(t.stdout)
	e.SetEscapeHTML(false)
	return e.Encode(v)
}

// say prints a line that is no result, after the results so far.
func (t *terminal) say(format string, a ...any) {
	t.clearProgress()
	t.stdout.Flush()
	fmt.Fprintf(t.stderr, format+"\n", a...)
}

func (t *terminal) warn(format string, a ...any) { t.say("barsat: warning: "+format, a...) }

func (t *terminal) warnAll(warnings []string) {
	for _, text := range warnings {
		t.warn("%s", text)
	}
}

// warnOf prints warnings of the library, with flags in place of options.
func (t *terminal) warnOf(warnings ...nf.Warning) {
	for _, w := range warnings {
		t.warn("%v", withFlag(w))
	}
}

func (t *terminal) report(err error) { t.say("barsat: %s", explain(err)) }

// verdict returns an answer, on a terminal in green if it is good and else in red.
func (t *terminal) verdict(text string, good bool) string {
	switch {
	case !t.colour:
		return text
	case good:
		return green + text + noColour
	}
	return red + text + noColour
}

func (t *terminal) yesNo(yes bool) string {
	if yes {
		return t.verdict("yes", true)
	}
	return t.verdict("no", false)
}

// progress redraws one line on a terminal, at most ten times a second.
func (t *terminal) progress(format string, a ...any) {
	if t.showsProgress && time.Since(t.progressAt) > progressEvery {
		fmt.Fprintf(t.stderr, "\r"+format+clearRest, a...)
		t.progressAt = time.Now()
		t.progressShown = true
	}
}

// makeRoom wipes the progress before a result that may reach the same screen.
func (t *terminal) makeRoom() {
	if !t.offScreen {
		t.clearProgress()
	}
}

func (t *terminal) clearProgress() {
	if t.progressShown {
		fmt.Fprint(t.stderr, clearLine)
		t.progressShown = false
	}
}
