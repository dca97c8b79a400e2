package driver_test

import (
	"crypto/tls"
	"flag"
	"io"
	"net"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/promises"
	"github.com/barsat/barsat/learn/driver"
)

var update = flag.Bool("update", false, "record new keys")

// Each driver here has an unknown word, so that the reader lists those that it takes there.
func TestTheKeysStay(t *testing.T) {
	const tcp, http = "tcp = 'h:1'\n", "http = 'http://h'\n"
	var offered []string
	for where, text := range map[string]string{
		"top":            "unknown = 1",
		"tls":            tcp + "tls.unknown = 1",
		"length":         tcp + "length.unknown = 1",
		"ping":           tcp + "ping.unknown = 1",
		"sort":           "inputs.a = '{id}'\nsorts.id.unknown = 1",
		"shell input":    "inputs.a = { send = 'x', unknown = 1 }",
		"shell reset":    "reset = { send = 'x', unknown = 1 }",
		"stream input":   tcp + "inputs.a = { send = 'x', unknown = 1 }",
		"stream reset":   tcp + "reset = { send = 'x', unknown = 1 }",
		"http input":     http + "inputs.a.unknown = 1",
		"http reset":     http + "reset.unknown = 1",
		"wire =":         tcp + "wire = 'unknown'",
		"length.order =": tcp + "length.order = 'unknown'",
		"sort.encode =":  "inputs.a = '{id}'\nsorts.id.encode = 'unknown'",
		"hole":           "dir = '{job.unknown}'",
	} {
		_, err := driver.Parse([]byte(text), driver.Options{})
		require.ErrorContains(t, err, "use one of ", where)
		_, words, _ := strings.Cut(err.Error(), "use one of ")
		for word := range strings.SplitSeq(words, ", ") {
			offered = append(offered, where+": "+word)
		}
	}
	require.NoError(t, promises.Check("testdata/keys.txt", offered, *update))
}

// The files in testdata/frozen must never change.
func TestFrozenDriversKeepTheirMeaning(t *testing.T) {
	config, ca := certificate(t)
	t.Setenv("AUTHORITY", ca)
	mail, echo := loopback(t), loopback(t)
	accept(t, tls.NewListener(mail, config), mailbox)
	accept(t, echo, func(conn net.Conn) { _, _ = io.Copy(conn, conn) })
	service, _ := newTracker(t, "")
	web := httptest.NewServer(service)
	t.Cleanup(web.Close)

	for _, c := range []struct {
		name   string
		server net.Listener
		trace  string
	}{
		{"lines", mail, "from(a) / ok; who / is(a); quit / bye; who / closed"},
		{"packets", echo, `put(i001) / "b: got"(i001); nothing / silence`},
		{"http", web.Listener, `new(m) / 201(project_2); list / 200(project_2); add(project_2) / 201(task_1); task(task_1) / "200 state=open"(task_1, project_2)`},
	} {
		t.Setenv("ADDRESS", c.server.Addr().String())
		subject, err := driver.ReadFile("testdata/frozen/"+c.name+".toml", driver.Options{})
		require.NoError(t, err)
		s := startJob(t, subject, 0)
		expect(t, s, c.trace)
		expect(t, s, c.trace)
		require.NoError(t, s.Close())
	}
	assert.Equal(t, []string{"theirs"}, service.names())
}
