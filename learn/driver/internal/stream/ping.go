package stream

import (
	"context"
	"errors"

	"github.com/barsat/barsat/learn/internal/process"
)

// A Ping is a message that a system always answers, and that changes nothing. A client's
// reply is all that it gets before that answer, so silence is known with no wait.
type Ping struct {
	Data   string
	Answer *Marker
}

// awaitPings fills the drafts of the clients. The sender goes first: once it has its
// answer, the system has dealt with the message, and has written to the others.
func (l *Link) awaitPings(ctx context.Context, m Message) error {
	sender := l.clients[m.Client]
	if err := l.ping(ctx, sender); err != nil {
		return err
	}
	for _, c := range l.clients {
		if c == sender || m.IsReset && !c.hasSent {
			continue
		}
		if err := l.ping(ctx, c); err != nil {
			return err
		}
	}
	return nil
}

func (l *Link) ping(ctx context.Context, c *client) error {
	ping := l.options.Framing.Ping
	if !c.ended {
		if err := c.send(ping.Data); err != nil {
			return err
		}
	}
	err := l.await(ctx, wait{sender: c, end: ping.Answer, endsAtClose: true, whileDue: forever, afterwards: forever})
	if failure, ok := errors.AsType[*process.Error](err); ok && failure.Fault == process.Hung {
		failure.Cause += "; that was after a ping, which each client must get an answer to at any time"
	}
	return err
}
