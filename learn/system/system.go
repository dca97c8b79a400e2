// Package system makes a program into a membership oracle. The program reads
// one input a line on standard input, and answers yes or no on a line of
// standard output. A [Pool] runs copies of it side by side, and
// [github.com/barsat/barsat/learn.Tested] makes the pool a teacher.
//
// A program that exits, hangs or answers anything else gives an [*Error], and
// is never taken to have said no. No copy outlives the process that started it.
// On Windows that takes a job object, which also ends any other child that the
// process starts afterwards.
package system

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/barsat/barsat/learn/internal/pool"
	"github.com/barsat/barsat/nf"
)

// DefaultTimeout is the wait for an answer that a zero [Options] stands for.
const DefaultTimeout = 30 * time.Second

// Options says how a program is run. The zero value runs one copy.
type Options struct {
	// Jobs is the number of copies, at most 1,024. If 0, it is 1.
	Jobs int
	// Timeout is the longest wait for one answer; for a copy's first, that
	// includes its start. If 0, it is DefaultTimeout.
	Timeout time.Duration
	// Recheck is how many earlier queries, chosen at random, are asked again for
	// each new one, from 0 to 1. It catches a program that is not deterministic.
	Recheck float64
	// Seed chooses the queries to recheck.
	Seed uint64
}

// A Pool is some running copies of a program. It is safe for concurrent use,
// and answers one batch at a time. After an error, it gives that error again.
type Pool struct {
	mu        sync.Mutex
	copies    *pool.Pool[*worker]
	rechecker rechecker
	err       error
}

// Start runs copies of a shell command (of sh, or of cmd on Windows) until the
// pool is closed. The command cannot read from the terminal, so ssh must log in
// without a prompt.
func Start(command string, o Options) (*Pool, error) {
	switch {
	case strings.TrimSpace(command) == "":
		return nil, errors.New("the system's command is empty")
	case o.Timeout < 0:
		return nil, &nf.OptionError{Option: "Timeout", Cause: fmt.Sprintf("the timeout for a query must be positive, not %v", o.Timeout)}
	case !(o.Recheck >= 0 && o.Recheck <= 1): // NaN too
		return nil, &nf.OptionError{Option: "Recheck", Cause: fmt.Sprintf("the share of answers to recheck must be from 0 to 1, not %v", o.Recheck)}
	}
	start := func(int) (*worker, error) { return startWorker(command, cmp.Or(o.Timeout, DefaultTimeout)) }
	copies, err := pool.Start(o.Jobs, start, (*worker).close)
	if err != nil {
		return nil, err
	}
	return &Pool{copies: copies, rechecker: newRechecker(o.Recheck, o.Seed)}, nil
}

// Member has the copies answer the inputs, which they get as they are spelled.
func (p *Pool) Member(ctx context.Context, inputs []nf.Input) ([]bool, error) {
	answers := make([]bool, len(inputs))
	err := p.Stream(ctx, inputs, func(i int, yes bool) error {
		answers[i] = yes
		return nil
	})
	if err != nil {
		return nil, err
	}
	return answers, nil
}

// Stream is like Member, but calls answer as each one arrives, one call at a
// time. Even when a copy fails or ctx ends, it first hands over every answer
// that any copy has written.
func (p *Pool) Stream(ctx context.Context, inputs []nf.Input, answer func(i int, yes bool) error) error {
	if answer == nil {
		return errors.New("the function that takes the answers is nil")
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.err == nil {
		p.err = p.askAndRecheck(ctx, inputs, answer)
	}
	return p.err
}

func (p *Pool) askAndRecheck(ctx context.Context, inputs []nf.Input, answer func(int, bool) error) error {
	answers := make([]bool, len(inputs))
	err := p.ask(ctx, inputs, func(i int, yes bool) error {
		answers[i] = yes
		return answer(i, yes)
	})
	if err != nil {
		return err
	}
	again, compare := p.rechecker.choose(inputs, answers)
	return p.ask(ctx, again, compare)
}

func (p *Pool) ask(ctx context.Context, inputs []nf.Input, answer func(int, bool) error) error {
	askWorker := func(ctx context.Context, w *worker, share []nf.Input, answer func(int, bool) error) error {
		return w.ask(ctx, share, answer)
	}
	return pool.StreamShares(ctx, p.copies, inputs, maxShare, askWorker, answer)
}

// Close ends each copy's input, gives it a second to exit, and kills all that is
// left of it. It fails only if a copy has given more answers than it had queries.
func (p *Pool) Close() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	err := p.copies.Close()
	if p.err != nil {
		return nil // answers that are left over follow from that error
	}
	p.err = pool.ErrClosed
	return err
}
