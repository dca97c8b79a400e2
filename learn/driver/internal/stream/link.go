package stream

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/barsat/barsat/learn/internal/process"
)

const (
	// greetingWait is how long a system gets to show that it greets, where the driver does not say.
	greetingWait = 2 * time.Second
	// After each of the first few replies there is a pause, so that a line too many is
	// blamed on the right input. Later ones are noticed only if they have arrived.
	watchedReplies = 20
	pause          = time.Millisecond
	// patience multiplies Quiet for a reply that has always come so far. A busy system is
	// then not taken for a silent one, and only the first true silence takes longer.
	patience = 10
	// readSize is the most bytes of one read, and backlog how many reads may wait to be taken.
	readSize = 16 << 10
	backlog  = 64
)

// A Direction says whether bytes were sent or received.
type Direction uint8

// The directions.
const (
	Sent Direction = iota
	Received
)

// Options describes a link. All must be set.
type Options struct {
	Endpoint Endpoint
	Framing  Framing
	Codec    Codec
	Clients  []string // a name for each connection; one alone may be ""
	Timeout  time.Duration
	MaxReply int
	Habits   *Habits
	// Log is told of each text that is sent, and each line or packet that is received.
	Log func(d Direction, client, data string)
	// Conceal takes out of received bytes what no message may show.
	Conceal func(data string) string
}

// Habits are what a system has shown to one link, to spare later links a wait. The
// zero value is ready, and is safe for concurrent use.
type Habits struct {
	greets, keepsQuiet atomic.Bool // at its start
	lingers            atomic.Bool // after the end of its input
	replies            atomic.Int32
	stayedDue          sync.Map // has each Message.Kind that has got no reply, or one with no end
}

// An Event is a reply that has no bytes.
type Event uint8

// The events.
const (
	Silence Event = iota + 1 // nothing came for Framing.Quiet, or before the answer to a ping
	Closed                   // the system closed the socket, or reset it
)

// A Message is what one client sends.
type Message struct {
	Client int
	Data   string
	Kind   int // the same for messages that differ only in their values
	// IsReset says that the other clients may not have logged in yet, so that only those which have sent something take a ping.
	IsReset bool
}

// A Reply is what one client received: lines joined by \n, or packets, or else an event.
type Reply struct {
	Client string
	Data   string
	Event  Event
	// HangsUp says that this is the first reply since the connection has ended.
	HangsUp bool
}

// A Link is the open connections to one system. After an error it can only be closed.
type Link struct {
	options  Options
	clients  []*client
	arrivals chan arrival
	timer    *time.Timer
}

// An arrival is some bytes for a client, or with none the end of its connection.
type arrival struct {
	client *client
	data   []byte
}

// Open connects each client in turn, and reads what comes before any input.
func Open(ctx context.Context, o Options) (*Link, error) {
	l := &Link{options: o, arrivals: make(chan arrival, backlog), timer: time.NewTimer(o.Timeout)}
	for _, name := range o.Clients {
		conn, err := o.Endpoint.connect(ctx, o.Timeout)
		if err != nil {
			l.Abort()
			return nil, err
		}
		c := &client{Options: &l.options, name: name, conn: conn}
		l.clients = append(l.clients, c)
		go l.pump(c)
		if err := l.skipGreeting(ctx, c); err != nil {
			l.Abort()
			return nil, err
		}
	}
	return l, nil
}

// pump reads a connection to its end.
func (l *Link) pump(c *client) {
	buffer := make([]byte, readSize)
	for {
		n, err := c.conn.Read(buffer)
		if n > 0 {
			l.arrivals <- arrival{c, bytes.Clone(buffer[:n])}
		}
		if err != nil {
			l.arrivals <- arrival{client: c}
			return
		}
	}
}

func (l *Link) skipGreeting(ctx context.Context, c *client) error {
	framing, habits := l.options.Framing, l.options.Habits
	end := framing.Greeting
	if end == nil {
		if !framing.mayGreet() || habits.keepsQuiet.Load() {
			return nil
		}
		if !habits.greets.Load() && !l.beginsWithin(ctx, c, min(greetingWait, l.options.Timeout)) {
			habits.keepsQuiet.Store(ctx.Err() == nil)
			return ctx.Err()
		}
		habits.greets.Store(true)
		end = framing.Until
	}
	w := wait{sender: c, end: end, whileDue: forever, afterwards: forever}
	if framing.Greeting == nil && framing.Quiet > 0 {
		w.whileDue, w.afterwards = framing.Quiet*patience, framing.Quiet*patience
		w.mustBegin = true
		w.gathers = !framing.hasEnd()
	}
	err := l.await(ctx, w)
	if greeting := c.finish(true); err == nil && greeting.Event == Closed {
		return c.conn.fail(process.Exited, "closed a new connection at once; see that it takes so many, and whether it needs tls")
	}
	if failure, ok := errors.AsType[*process.Error](err); ok && failure.Fault == process.Hung {
		failure.Cause += `; that was at its start, so set greeting to the last line that it writes there, or to "" if it writes none`
	}
	return err
}

// Exchange sends a message, and returns what each client has received in reply.
func (l *Link) Exchange(ctx context.Context, m Message) ([]Reply, error) {
	sender := l.clients[m.Client]
	if err := l.checkNoSurplus(); err != nil {
		return nil, err
	}
	if err := sender.send(m.Data); err != nil {
		return nil, err
	}
	if l.mayEcho() {
		sender.draft.echo = m.Data
	}
	if err := l.awaitReplies(ctx, m); err != nil {
		return nil, err
	}
	replies := make([]Reply, len(l.clients))
	for i, c := range l.clients {
		replies[i] = Reply{Client: c.name, Event: Silence}
		if c == sender || l.options.Framing.MayBeSilent() { // otherwise nothing has waited for what it gets
			replies[i] = c.finish(c == sender)
		}
	}
	habits := l.options.Habits
	if habits.replies.Load() < watchedReplies {
		habits.replies.Add(1)
		time.Sleep(pause)
		return replies, l.checkNoSurplus()
	}
	return replies, nil
}

// mayEcho reports whether the system may repeat each line after its prompt, as readline does.
func (l *Link) mayEcho() bool {
	o := &l.options
	return o.Endpoint.isTerminal() && o.Framing.Until != nil && (o.Habits.greets.Load() || o.Framing.Greeting != nil)
}

// gathers reports whether a reply is all that any client gets until there is quiet.
func (l *Link) gathers() bool {
	return l.options.Framing.Quiet > 0 && (len(l.clients) > 1 || !l.options.Framing.hasEnd())
}

func (l *Link) awaitReplies(ctx context.Context, m Message) error {
	framing := l.options.Framing
	if framing.Ping != nil {
		return l.awaitPings(ctx, m)
	}
	w := wait{sender: l.clients[m.Client], end: framing.Until, gathers: l.gathers(), whileDue: forever, afterwards: forever}
	if l.gathers() {
		w.listeners = l.clients
	}
	if framing.Quiet > 0 {
		w.whileDue, w.afterwards = framing.Quiet, framing.Quiet
		if _, met := l.options.Habits.stayedDue.Load(m.Kind); !met {
			w.whileDue = max(framing.Quiet, min(framing.Quiet*patience, l.options.Timeout))
		}
	}
	err := l.await(ctx, w)
	if err == nil && w.isDue() && !w.sender.ended {
		l.options.Habits.stayedDue.Store(m.Kind, true)
	}
	return err
}

// Close hangs up, and waits a moment for the system to do so too. It has then seen that
// the clients are gone, before any new ones come.
func (l *Link) Close() {
	if l.options.Habits.lingers.Load() {
		l.Abort()
		return
	}
	for _, c := range l.clients {
		c.conn.hangUp()
	}
	deadline := time.Now().Add(process.Grace)
	for l.isOpen() && time.Now().Before(deadline) {
		l.discardWithin(time.Until(deadline))
	}
	l.close(deadline)
	if !time.Now().Before(deadline) {
		l.options.Habits.lingers.Store(true)
	}
}

// Abort closes the connections at once.
func (l *Link) Abort() { l.close(time.Now()) }

func (l *Link) close(deadline time.Time) {
	for _, c := range l.clients {
		c.conn.close(time.Until(deadline))
	}
	for l.isOpen() { // so that the pumps end
		if !l.discardWithin(process.Grace) {
			return
		}
	}
}

func (l *Link) isOpen() bool {
	return slices.ContainsFunc(l.clients, func(c *client) bool { return !c.ended })
}

func (l *Link) discardWithin(most time.Duration) bool {
	c := l.receiveWithin(context.Background(), most)
	if c != nil {
		c.unread = nil
	}
	return c != nil
}
