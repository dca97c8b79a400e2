package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/barsat/barsat/learn/driver/internal/reply"
	"github.com/barsat/barsat/learn/driver/internal/stream"
	"github.com/barsat/barsat/learn/internal/process"
)

// A streamTransport is the transport to a program or a socket.
type streamTransport struct {
	setting
	medium   *streamMedium
	endpoint stream.Endpoint // nil until it is first opened
	link     *stream.Link    // nil while it is closed
	last     func() string   // shows the latest request that has been answered
}

func (m *streamMedium) newTransport(s setting) transport {
	return &streamTransport{setting: s, medium: m}
}

func (t *streamTransport) open(ctx context.Context) (err error) {
	if t.medium.framing.Quiet >= t.Timeout {
		return &Error{Cause: fmt.Sprintf("has only %v to answer, which quiet would use up; lower quiet", t.Timeout), TimedOut: true}
	}
	if t.endpoint == nil {
		if t.endpoint, err = t.newEndpoint(); err != nil {
			return err
		}
	}
	if t.medium.start != nil {
		t.log.write(remark, "start "+t.medium.start.show(nil))
	} else {
		t.log.write(remark, "connect "+t.spec.address.String())
	}
	t.last = nil
	t.link, err = stream.Open(ctx, stream.Options{
		Endpoint: t.endpoint, Framing: t.medium.framing, Codec: t.medium.codec, Clients: t.medium.clients,
		Timeout: t.Timeout, MaxReply: t.MaxReply, Habits: &t.shared.habits, Log: t.logBytes, Conceal: t.secrets().concealCut,
	})
	return t.failure(err, "")
}

func (t *streamTransport) newEndpoint() (stream.Endpoint, error) {
	if t.medium.start != nil {
		command, err := t.medium.start.fill(nil)
		return stream.Program{Command: command, Dir: t.spec.dir}, err
	}
	socket := t.spec.address.Socket
	config, err := t.spec.address.tls.config()
	if err != nil {
		return nil, err
	}
	if config != nil {
		config.ServerName = cmp.Or(config.ServerName, t.spec.address.host())
	}
	socket.TLS = config
	return socket, nil
}

func (t *streamTransport) logBytes(d stream.Direction, client, data string) {
	if t.log == nil {
		return
	}
	m := sent
	if d == stream.Received {
		m = received
	}
	t.log.write(m, ofClient(client, t.medium.codec.Show(t.secrets().conceal(data))))
}

// ofClient puts the name of a client, if it has one, before a text.
func ofClient(client, text string) string {
	if client == "" {
		return text
	}
	return client + ": " + text
}

func (t *streamTransport) newQuery() {}

func (t *streamTransport) exchange(ctx context.Context, r *request, values []string) ([]answer, error) {
	if t.link == nil {
		return nil, &Error{Cause: "has been closed"}
	}
	data, err := r.text.fill(values)
	if err != nil {
		return nil, err
	}
	show := func() string { return ofClient(t.medium.clients[r.client], r.show(values)) }
	replies, err := t.link.Exchange(ctx, stream.Message{Client: r.client, Data: data, Kind: r.text.at.Offset(), IsReset: r.isReset})
	if err != nil {
		t.link.Abort()
		t.link = nil
		if _, isSurplus := errors.AsType[*stream.SurplusError](err); isSurplus && replies == nil && t.last != nil {
			show = t.last
		}
		return nil, t.failure(err, show())
	}
	t.last = show
	answers := make([]answer, len(replies))
	for i, got := range replies {
		answers[i] = answer{Reply: reply.Reply{Text: got.Data, Body: got.Data}, client: got.Client, event: got.Event, hangsUp: got.HangsUp}
	}
	return answers, nil
}

// failure words an error of the link.
func (t *streamTransport) failure(err error, request string) error {
	if dial, ok := errors.AsType[*stream.DialError](err); ok {
		return t.spec.unreachable(dial.Err)
	}
	fault, ok := errors.AsType[*process.Error](err)
	switch {
	case !ok:
		return err
	case fault.Fault == process.TooLong:
		return t.tooLong(request)
	}
	return &Error{Cause: fault.Cause, Sent: strings.TrimSpace(request), LastWords: fault.LastWords, TimedOut: fault.Fault == process.Hung}
}

func (t *streamTransport) close() {
	if t.link != nil {
		t.link.Close()
		t.link = nil
	}
}
