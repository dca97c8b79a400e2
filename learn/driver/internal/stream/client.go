package stream

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/barsat/barsat/learn/internal/process"
)

// A client is one connection of a link, and what has come on it.
type client struct {
	*Options
	name    string
	conn    connection
	hasSent bool

	unread   []byte // what has arrived, and is no whole unit yet
	searched int    // how much of that holds no line end
	ended    bool   // nothing more will arrive
	reported bool   // a reply has told of that

	draft draft
}

// A draft is the reply that a client is in the middle of.
type draft struct {
	text  []byte
	units int
	ends  int    // how many of the units end a reply
	echo  string // what was sent, while its echo may yet come
}

func (c *client) send(data string) error {
	c.hasSent = true
	c.Log(Sent, c.name, data)
	return c.conn.send(data + c.Codec.lineEnd())
}

// nextUnit cuts the first whole line or packet from what is unread. A marker that is
// waited for may match a prompt, which has no end.
func (c *client) nextUnit(awaited *Marker) (unit string, ok bool, err error) {
	if c.Framing.Length != nil {
		return c.nextPacket()
	}
	separator := c.Codec.separator()
	if separator == "" {
		if len(c.unread) > 0 && awaited != nil && awaited.MatchString(c.Codec.Show(string(c.unread))) {
			return c.cut(len(c.unread), 0), true, nil
		}
		return "", false, nil
	}
	if at := bytes.Index(c.unread[c.searched:], []byte(separator)); at >= 0 {
		return c.cut(c.searched+at, len(separator)), true, nil
	}
	c.searched = max(0, len(c.unread)-len(separator)+1)
	if len(c.unread) > 0 && !c.answersPing(awaited) && awaited.isPrompt(string(c.unread), c.Endpoint.isTerminal()) {
		return c.cut(len(c.unread), 0), true, nil
	}
	return "", false, nil
}

func (c *client) nextPacket() (packet string, ok bool, err error) {
	size, known := c.Framing.Length.packetSize(c.unread)
	switch {
	case known && size < 0:
		return "", false, c.conn.fail(process.Exited, fmt.Sprintf("wrote %s, whose length is less than nothing; mend length", c.excerpt()))
	case known && size > c.MaxReply:
		return "", false, c.conn.fail(process.TooLong, "")
	case known && size <= len(c.unread):
		return c.cut(size, 0), true, nil
	}
	return "", false, nil
}

// cut returns the start of what is unread, and skips some bytes after it.
func (c *client) cut(size, skip int) string {
	unit := string(c.unread[:size])
	c.unread = c.unread[size+skip:]
	c.searched = 0
	if c.Framing.Length == nil {
		unit = c.Codec.trim(unit)
	}
	c.Log(Received, c.name, unit)
	return unit
}

// readUnits moves whole units to the draft: all that have arrived, or only up to the
// first that ends a reply. If end is nil, each does.
func (c *client) readUnits(end *Marker, all bool) error {
	for all || c.draft.ends == 0 {
		unit, ok, err := c.nextUnit(end)
		if err != nil {
			return err
		}
		if !ok {
			break
		}
		c.add(unit, end)
	}
	const lineEnd = len("\r\n")
	waiting := len(c.unread) - lineEnd
	if c.draft.ends > 0 && !all {
		waiting = 0
	}
	if len(c.draft.text)+max(0, waiting) > c.MaxReply {
		return c.conn.fail(process.TooLong, "")
	}
	return nil
}

func (c *client) add(unit string, end *Marker) {
	d := &c.draft
	echo := d.echo
	d.echo = ""
	if echo != "" && unit == echo {
		return
	}
	if c.answersPing(end) && end.MatchString(c.Codec.Show(unit)) {
		d.ends++
		return
	}
	inLines := c.Framing.Length == nil && c.Codec.separator() != ""
	if d.units > 0 && inLines {
		d.text = append(d.text, '\n')
	}
	d.units++
	isLast := end == nil || end.MatchString(c.Codec.Show(unit))
	if isLast {
		d.ends++
	}
	if isLast && end != nil && inLines {
		unit = end.rest(unit)
	}
	d.text = append(d.text, unit...)
}

func (c *client) answersPing(m *Marker) bool {
	return c.Framing.Ping != nil && m == c.Framing.Ping.Answer
}

// hasBegun reports whether any of a reply has come.
func (c *client) hasBegun() bool { return c.draft.units > 0 || len(c.unread) > 0 }

// isInPacket reports whether a packet has come in part. A pause does not end that.
func (c *client) isInPacket() bool { return c.Framing.Length != nil && len(c.unread) > 0 }

// finish returns the draft as a reply, and starts another. A client that only listens is told of a close once.
func (c *client) finish(isSender bool) Reply {
	r := Reply{Client: c.name, Data: string(c.draft.text), HangsUp: c.ended && !c.reported}
	switch {
	case c.draft.units > 0:
	case r.HangsUp, c.ended && isSender:
		r.Event = Closed
	default:
		r.Event = Silence
	}
	c.reported = c.ended
	c.draft = draft{text: c.draft.text[:0]}
	return r
}

// excerpt quotes the start of the reply so far, for a message.
func (c *client) excerpt() string {
	text := string(c.draft.text)
	if c.draft.units > 0 && c.Framing.Length == nil {
		text += c.Codec.separator()
	}
	return c.quote(text + string(c.unread))
}

func (c *client) quote(data string) string {
	quoted := fmt.Sprintf("%.200q", c.Codec.Show(c.Conceal(data)))
	return strings.TrimSpace(quoted + " " + c.to())
}

// to names the client in a message, if there are several.
func (c *client) to() string {
	if c.name == "" {
		return ""
	}
	return "to " + c.name
}
