package stream

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/barsat/barsat/learn/internal/process"
)

// forever is a wait that only the timeout ends.
const forever time.Duration = math.MaxInt64

// A wait says how a reply is waited for.
type wait struct {
	sender      *client
	listeners   []*client // whose bytes count; if nil, only the sender's
	end         *Marker   // of the sender's reply; if nil, its first unit ends it
	gathers     bool      // only quiet ends it
	endsAtClose bool      // whole units that a close follows are a reply
	mustBegin   bool      // no quiet ends it before its first byte
	// How long a quiet ends it, while the sender's reply is due and after that.
	whileDue, afterwards time.Duration
}

// await fills the drafts of the listeners.
func (l *Link) await(ctx context.Context, w wait) error {
	if w.listeners == nil {
		w.listeners = []*client{w.sender}
	}
	deadline := time.Now().Add(l.options.Timeout)
	for {
		if over, err := w.read(ctx); over || err != nil {
			return err
		}
		quiet := w.quiet()
		left := time.Until(deadline)
		if left <= 0 {
			return l.explainTimeout(ctx, w)
		}
		if quiet == forever {
			l.receiveWithin(ctx, left)
		} else if l.isQuietFor(ctx, quiet) && ctx.Err() == nil {
			w.flush()
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := l.checkUnread(); err != nil {
			return err
		}
	}
}

// read takes in what has arrived, and reports whether the reply is whole.
func (w wait) read(ctx context.Context) (over bool, err error) {
	for _, c := range w.listeners {
		if err := c.readUnits(w.end, w.gathers); err != nil {
			return false, err
		}
	}
	if !w.gathers && w.sender.draft.ends > 0 {
		return true, nil
	}
	open := 0
	for _, c := range w.listeners {
		if !c.ended {
			open++
		} else if err := w.checkEnd(ctx, c); err != nil {
			return false, err
		}
	}
	if open == 0 {
		w.flush()
	}
	return open == 0, nil
}

// checkEnd fails unless the end of a connection is a reply, or comes after one.
func (w wait) checkEnd(ctx context.Context, c *client) error {
	if err := c.conn.explainEnd(ctx); err != nil {
		return err
	}
	lacksEnd := c == w.sender && c.draft.units > 0 && w.isDue() && !w.endsAtClose
	cutShort := len(c.unread) > 0 && c.Framing.hasEnd() || lacksEnd
	if cutShort {
		return c.conn.fail(process.Exited, fmt.Sprintf("closed the connection in the middle of a reply, after %s", c.excerpt()))
	}
	return nil
}

// quiet returns how long a quiet would end the reply now.
func (w wait) quiet() time.Duration {
	switch {
	case slices.ContainsFunc(w.listeners, (*client).isInPacket), w.mustBegin && !w.sender.hasBegun():
		return forever
	case w.isDue() && !w.sender.ended:
		return w.whileDue
	}
	return w.afterwards
}

// isDue reports whether the sender's reply has not begun, or lacks the end that it should have.
func (w wait) isDue() bool { return !w.sender.hasBegun() || w.end != nil && w.sender.draft.ends == 0 }

// flush ends each reply where it stands.
func (w wait) flush() {
	for _, c := range w.listeners {
		if len(c.unread) > 0 {
			c.add(c.cut(len(c.unread), 0), w.end)
		}
	}
}

func (l *Link) explainTimeout(ctx context.Context, w wait) error {
	timeout := l.options.Timeout
	c := w.sender
	if i := slices.IndexFunc(w.listeners, (*client).hasBegun); i >= 0 && !c.hasBegun() {
		c = w.listeners[i]
	}
	var lack string
	switch {
	case !c.hasBegun():
		return c.conn.explainSilence(timeout, func(most time.Duration) bool { return l.beginsWithin(ctx, c, most) })
	case c.isInPacket():
		lack = "not the rest of that packet"
	case w.gathers:
		lack = fmt.Sprintf("kept no quiet of %v", w.afterwards)
	case w.end != nil:
		lack = fmt.Sprintf("no line that matches `%v`", w.end)
	default:
		lack = "no end of that line"
	}
	return c.conn.fail(process.Hung, fmt.Sprintf("wrote %s, but %s in %v", c.excerpt(), lack, timeout))
}

// isQuietFor looks twice. If this process was not running when the time was up, bytes
// may wait that no pump has read yet.
func (l *Link) isQuietFor(ctx context.Context, quiet time.Duration) bool {
	first := max(quiet-pause, quiet/2)
	return l.receiveWithin(ctx, first) == nil && l.receiveWithin(ctx, quiet-first) == nil
}

// beginsWithin reports whether a client gets any bytes in so long.
func (l *Link) beginsWithin(ctx context.Context, c *client, most time.Duration) bool {
	deadline := time.Now().Add(most)
	for !c.hasBegun() && !c.ended && time.Now().Before(deadline) && l.checkUnread() == nil {
		if l.receiveWithin(ctx, time.Until(deadline)) == nil {
			break
		}
	}
	return c.hasBegun()
}

// receiveWithin waits for one arrival, and returns its client or nil.
func (l *Link) receiveWithin(ctx context.Context, most time.Duration) *client {
	l.timer.Reset(most)
	select {
	case a := <-l.arrivals:
		a.deliver()
		return a.client
	case <-l.timer.C:
	case <-ctx.Done():
	}
	return nil
}

func (a arrival) deliver() {
	a.client.unread = append(a.client.unread, a.data...)
	a.client.ended = a.data == nil
}

// checkUnread bounds what a client holds while another is waited for.
func (l *Link) checkUnread() error {
	for _, c := range l.clients {
		if len(c.unread)-backlog*readSize > l.options.MaxReply {
			return c.conn.fail(process.TooLong, "")
		}
	}
	return nil
}

// A SurplusError says that something came which answers no message. It is likely to
// belong to the last one that was answered.
type SurplusError struct{ Err error }

func (e *SurplusError) Error() string { return e.Err.Error() }
func (e *SurplusError) Unwrap() error { return e.Err }

// checkNoSurplus fails if a unit has come that answers nothing, since each later reply
// would be taken for that of the next input. Where replies are gathered, it joins the next.
func (l *Link) checkNoSurplus() error {
	for range len(l.arrivals) {
		(<-l.arrivals).deliver()
	}
	if l.gathers() || l.options.Framing.Ping != nil {
		return nil
	}
	until := l.options.Framing.Until
	for _, c := range l.clients {
		unit, ok, err := c.nextUnit(until)
		for ok && unit == "" && until != nil { // the end of a line that was taken for a prompt
			unit, ok, err = c.nextUnit(until)
		}
		if ok {
			err = c.conn.fail(process.Exited, fmt.Sprintf("wrote %s, %s", c.quote(unit), l.surplusFix()))
		}
		if err != nil {
			return &SurplusError{err}
		}
	}
	return nil
}

func (l *Link) surplusFix() string {
	framing := l.options.Framing
	var fixes []string
	if len(l.clients) > 1 {
		fixes = append(fixes, `set ping, or quiet = "50ms", if one client hears another`)
	}
	if framing.Quiet > 0 {
		fixes = append(fixes, "raise quiet if that came late")
	}
	switch {
	case framing.Until != nil:
		fixes = append(fixes, "until must match only the last line of a reply, and greeting the last that it writes at its start")
	case framing.Length != nil:
		return "a packet too many; " + strings.Join(append(fixes, "set until, or only quiet, if a reply has several"), "; ")
	default:
		fixes = append(fixes, "set until if a reply has several lines, or greeting if it writes some at its start")
	}
	return "a line too many; " + strings.Join(fixes, "; ")
}
