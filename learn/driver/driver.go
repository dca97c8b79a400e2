// Package driver connects real systems to [machine], with no harness.
//
// A driver is a TOML file that says how to talk to a system: a program that answers
// each line, a socket, shell commands, or an HTTP service. [ReadFile] and [Parse] make a
// [machine.Subject] of one; docs/reference/drivers.md has the format. [FromType] makes a
// subject of a Go type.
//
// A driver runs the commands in it, so trust it as you would a script. Nothing that
// they start outlives the copy of the system, or this process.
package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/names"
	"github.com/barsat/barsat/learn/driver/internal/stream"
	"github.com/barsat/barsat/learn/internal/process"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/nf"
)

const (
	defaultTimeout  = 30 * time.Second
	defaultMaxReply = 1 << 20
	maxFileBytes    = 1 << 20
)

// Options says how a system is talked to. The zero value has the defaults.
type Options struct {
	// Timeout is the longest wait for one reply, or for a server to be ready. If 0, it is 30 s.
	Timeout time.Duration
	// MaxReply is the most bytes in a reply. If 0, it is 1 MiB.
	MaxReply int
	// Log, if not nil, gets all that is sent and received, in whole lines and one
	// write at a time. A line starts with the job's number and a mark: > for what
	// is sent, < for what is received, = for the output that it is read as, and #
	// for the rest.
	Log io.Writer
	// Warn, if not nil, is told of what may spoil a result but does not end the run, such
	// as a reset that seems to fail. It hears of each once, and of one at a time.
	Warn func(*Error)
}

func (o Options) withDefaults() (Options, error) {
	if o.Timeout < 0 {
		return o, &nf.OptionError{Option: "Timeout", Cause: fmt.Sprintf("the timeout for a reply must be positive, not %v", o.Timeout)}
	}
	if o.MaxReply < 0 {
		return o, &nf.OptionError{Option: "MaxReply", Cause: fmt.Sprintf("the limit on a reply must be positive, not %d", o.MaxReply)}
	}
	o.Timeout = cmp.Or(o.Timeout, defaultTimeout)
	o.MaxReply = cmp.Or(o.MaxReply, defaultMaxReply)
	return o, nil
}

// An Error says how a system failed to start or to reply.
type Error struct {
	Cause     string // completes "the system …": what it did and, where that is known, the fix
	Sent      string // what it had to answer, if anything
	LastWords string // the end of its standard error, or of its server's output
	TimedOut  bool   // a longer Options.Timeout may help

	limit error
}

// Unwrap returns an [*nf.LimitError] if a reply was over Options.MaxReply, and otherwise nil.
func (e *Error) Unwrap() error { return e.limit }

// Error gives the cause, what was sent and the last words, each on lines of their own.
func (e *Error) Error() string {
	cause := e.Cause
	if e.Sent != "" {
		cause += fmt.Sprintf("\n  sent: %.1000s", printable(e.Sent))
	}
	return process.Describe(cause, "", e.LastWords)
}

// ReadFile is [Parse] for the text of a file.
func ReadFile(path string, o Options) (machine.Subject, error) {
	file, err := os.Open(path)
	if err != nil {
		return machine.Subject{}, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if err != nil {
		return machine.Subject{}, err
	}
	return parse(data, path, o)
}

// Parse returns the system that a driver of up to 1 MiB describes. It starts
// nothing. A mistake in the driver gives an [*nf.SyntaxError].
//
// The subject's copies are [io.Closer]s, and fail with an [*Error].
func Parse(data []byte, o Options) (machine.Subject, error) { return parse(data, "", o) }

func parse(data []byte, path string, o Options) (_ machine.Subject, err error) {
	d := &driver{path: path}
	if d.options, err = o.withDefaults(); err != nil {
		return machine.Subject{}, err
	}
	if len(data) > maxFileBytes {
		return machine.Subject{}, &nf.SyntaxError{File: path, Cause: "this is over 1 MiB, too large for a driver"}
	}
	if d.text, err = source.Decode(string(data)); err != nil {
		return machine.Subject{}, d.locate(err)
	}
	if d.root, err = document.Parse(d.text); err != nil {
		return machine.Subject{}, d.locate(err)
	}
	if d.sample, err = readSpec(d.root, sampleJob); err != nil {
		return machine.Subject{}, d.locate(err)
	}
	return d.subject(), nil
}

// A driver is a file that has been read.
type driver struct {
	path, text string
	root       *document.Value
	sample     *spec // as it reads for sampleJob
	options    Options
	shared     shared
}

// shared is what the jobs of a driver have in common.
type shared struct {
	logs        logs
	warnings    warnings
	pacer       pacer
	ports       ports
	habits      stream.Habits
	ignoresTerm atomic.Bool // the server has had to be killed
	closers     sync.Map    // has the offset of each request after which the server has closed a connection
	supply      names.Supply
	owners      names.Owners
	server      commonServer
}

func (d *driver) subject() machine.Subject {
	spec := d.sample
	subject := machine.Subject{
		Name: spec.name, Constants: spec.rules.Constants, Start: d.start, Spell: spec.spell,
		MaxValues: spec.maxValues, AlwaysAnswers: true,
	}
	for _, in := range spec.inputs {
		subject.Inputs = append(subject.Inputs, in.Input)
		if len(in.fields) > 0 || len(spec.rules.Made) > 0 {
			subject.SortOf = spec.sortOf
		}
	}
	return subject
}

// locate turns a fault at an offset of the text into one at a line and a column.
func (d *driver) locate(err error) error { return fault.LocateIn(err, d.text, d.path, 1) }

func (d *driver) start(ctx context.Context, number int) (machine.System, error) {
	if number > 0 && d.sample.spoilsOtherJobs() {
		return nil, &nf.OptionError{Option: "Jobs", Cause: "all jobs would reset one system; " +
			"give each its own with {job}, {job.port} or {job.dir} in the driver, or set isolate = true in place of the reset"}
	}
	j, err := newJob(number, d.sample.uses, &d.shared.ports)
	if err != nil {
		return nil, err
	}
	spec, err := readSpec(d.root, j)
	if err == nil && number == 0 {
		err = spec.checkCommands(ctx)
	}
	if err != nil {
		d.shared.ports.release(j.port)
		return nil, errors.Join(d.locate(err), j.removeDir())
	}
	s := newSystem(setting{Options: d.options, spec: spec, job: j, shared: &d.shared, log: d.shared.logs.of(d.options.Log, number, spec.secrets)})
	if err := s.open(ctx); err != nil {
		return nil, errors.Join(d.locate(s.secrets().concealError(err)), s.Close())
	}
	return s, nil
}
