package driver

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/stream"
	"github.com/barsat/barsat/learn/driver/internal/template"
)

// streamKeys are the keys of the top level that only a program or a socket takes.
var streamKeys = []string{"until", "greeting", "quiet", "ping", "line-end", "wire", "length", "clients"}

// maxClients bounds the connections of one job.
const maxClients = 64

// A streamMedium is what a driver says of a program or a socket.
type streamMedium struct {
	start   *text // nil for a socket
	framing stream.Framing
	codec   stream.Codec
	clients []string // one with no name, unless the driver has some
}

func (r *specReader) readStream() *streamMedium {
	m := &streamMedium{start: r.command(r.top["start"])}
	if m.start != nil {
		r.name = r.string(r.top["start"])
	} else {
		r.name = r.string(r.top["tcp"])
		r.address = r.readAddress(r.top["tcp"], r.location(r.top["tcp"]))
	}
	r.readCodec()
	m.codec = r.codec
	m.framing = r.readFraming()
	m.framing.Ping = m.readPing(r)
	m.clients = r.readClients()
	return m
}

func (r *specReader) readCodec() {
	lineEnd := r.top["line-end"]
	r.rules.Binary = r.choice(r.top["wire"], "text", "hex") == "hex"
	switch {
	case r.rules.Binary && lineEnd != nil:
		r.fail(lineEnd.KeyErrorf(`with wire = "hex" there is no line end; write its bytes in each input, and delete this key`))
	case r.rules.Binary:
		r.codec = stream.Hex{}
	case lineEnd == nil:
		r.codec = stream.Text{LineEnd: "\n"}
	case strings.Contains(r.string(lineEnd), `\`):
		r.fail(lineEnd.Errorf(`in single quotes a backslash is text; write line-end in double quotes, as in "\r\n"`))
	default:
		r.codec = stream.Text{LineEnd: r.string(lineEnd)}
	}
}

func (r *specReader) readFraming() stream.Framing {
	f := stream.Framing{Until: r.marker(r.top["until"]), Length: r.readLength(r.top["length"])}
	if v := r.top["greeting"]; v != nil && r.string(v) == "" {
		f.NoGreeting = true
	} else {
		f.Greeting = r.marker(v)
	}
	if v := r.top["quiet"]; v != nil {
		var err error
		if f.Quiet, err = time.ParseDuration(strings.ReplaceAll(r.string(v), " ", "")); err != nil || f.Quiet <= 0 || f.Quiet > time.Hour {
			r.fail(v.Errorf(`quiet must be a time with its unit, up to an hour, such as "50ms"`))
		}
	}
	if r.rules.Binary && f.Length == nil && f.Until == nil && f.Quiet == 0 {
		r.fail(r.top["wire"].KeyErrorf(`nothing says where a packet ends; add length = { at = 1, size = 1 }, or quiet = "50ms"`))
	}
	return f
}

func (m *streamMedium) readPing(r *specReader) *stream.Ping {
	v := r.top["ping"]
	if v == nil {
		return nil
	}
	if other := cmp.Or(r.top["until"], r.top["quiet"]); other != nil {
		r.fail(other.KeyErrorf("ping ends each reply, so %s has no use; delete one of the two", other.Key))
	}
	var fields map[string]*document.Value
	if v.IsTable() {
		fields = r.fields(v, "send", "expect")
	}
	if fields["send"] == nil || fields["expect"] == nil {
		r.fail(v.Errorf(`ping must have a text and a pattern for its answer, as in { send = "PING", expect = '^PONG' }`))
		return nil
	}
	var args arguments
	text := m.readRequest(r, fields["send"], nil, &args).text
	if r.refuseHoles(fields["send"], "a ping", args) {
		return nil
	}
	data, err := text.fill(nil)
	r.fail(err)
	return &stream.Ping{Data: data, Answer: r.marker(fields["expect"])}
}

func (r *specReader) marker(v *document.Value) *stream.Marker {
	if v == nil {
		return nil
	}
	re := r.compile(v, r.withJob(v, regexp.QuoteMeta))
	if re.MatchString("") && re.MatchString("any line") {
		r.fail(v.Errorf("%s matches every line; write what only the last has, such as '^> ', or '^$' for a blank line", v.Key))
	}
	return stream.NewMarker(re)
}

func (r *specReader) readLength(v *document.Value) *stream.Length {
	if v == nil {
		return nil
	}
	if !v.IsTable() {
		r.fail(v.Errorf("length must say where a packet has its length, as in { at = 1, size = 1 }"))
	}
	fields := r.fields(v, "at", "size", "order", "add")
	l := &stream.Length{
		At:           r.int(fields["at"], 0, math.MaxInt16),
		Add:          r.int(fields["add"], math.MinInt16, math.MaxInt16),
		LittleEndian: r.choice(fields["order"], "big", "little") == "little",
	}
	const mostBytes = 8
	size := fields["size"]
	if size == nil {
		r.fail(v.KeyErrorf(`length lacks its size; add the number of its bytes, as in size = 2, or size = "varint"`))
	} else if !strings.EqualFold(r.string(size), "varint") {
		l.Size = r.int(size, 1, mostBytes)
	}
	return l
}

func (r *specReader) readClients() (clients []string) {
	v := r.top["clients"]
	if v == nil {
		return []string{""}
	}
	if !v.IsList() || len(v.Items()) == 0 || len(v.Items()) > maxClients {
		r.fail(v.Errorf(`clients must be a list of 1 to %d names, such as ["a", "b"]`, maxClients))
		return []string{""}
	}
	for _, item := range v.Items() {
		name := lex.Canonical(r.string(item))
		if strings.TrimSpace(name) == "" || slices.Contains(clients, name) {
			r.fail(item.Errorf("each client needs a name of its own; rename %q", name))
		}
		clients = append(clients, name)
	}
	return clients
}

func (*streamMedium) tableKeys() []string { return []string{"send", "client"} }

func (m *streamMedium) readRequest(r *specReader, v *document.Value, table map[string]*document.Value, args *arguments) *request {
	req := &request{client: m.readClient(r, table["client"])}
	if r.rules.Binary {
		written := splitAll(r.string(v))
		req.text = r.bind(v, written, template.Verbatim(r.decoded(v, written)), args)
		req.text.showValue = m.codec.Show
		return req
	}
	line := r.string(v)
	if r.top["line-end"] == nil { // as a text in """ ends
		line = strings.TrimSuffix(line, "\n")
	}
	written := splitAll(line)
	req.text = r.bind(v, written, template.Line(written), args)
	return req
}

// readClient returns the number of a client. By default it is the first.
func (m *streamMedium) readClient(r *specReader, v *document.Value) int {
	if v == nil {
		return 0
	}
	name := lex.Canonical(r.string(v))
	number := slices.Index(m.clients, name)
	if r.top["clients"] == nil {
		r.fail(v.KeyErrorf(`the driver has no clients; add clients = [%q] at the top`, name))
	} else if number < 0 {
		r.fail(v.Errorf("unknown client %.60q; %s", name, document.Suggest(name, m.clients)))
	}
	return max(0, number)
}
