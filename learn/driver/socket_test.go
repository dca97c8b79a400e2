package driver_test

import (
	"bufio"
	"crypto/tls"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/nf"
)

// accept serves each connection of a listener until the test ends.
func accept(t *testing.T, l net.Listener, handle func(net.Conn)) {
	t.Cleanup(func() { l.Close() })
	go func() {
		for {
			conn, err := l.Accept()
			if err != nil {
				return
			}
			go func() {
				defer conn.Close()
				handle(conn)
			}()
		}
	}()
}

func loopback(t *testing.T) net.Listener {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	return l
}

// listen returns the first line of a driver for a server.
func listen(t *testing.T, handle func(net.Conn)) string {
	l := loopback(t)
	accept(t, l, handle)
	return fmt.Sprintf("tcp = %q\n", l.Addr())
}

// eachLine is a server that writes what a function gives for each line, until that is "hang up".
func eachLine(answer func(line string) string) func(net.Conn) {
	return func(conn net.Conn) {
		for lines := bufio.NewScanner(conn); lines.Scan(); {
			text, last := strings.CutSuffix(answer(lines.Text()), "hang up")
			if _, err := io.WriteString(conn, text); err != nil || last {
				return
			}
		}
	}
}

// mailbox holds an address for each connection, and talks like SMTP, a byte at a time.
func mailbox(conn net.Conn) {
	say := func(text string) {
		for _, b := range []byte(text) {
			_, _ = conn.Write([]byte{b})
		}
	}
	say("220-hello\r\n220 ready.\r\n")
	held := "nobody"
	for in := bufio.NewReader(conn); ; {
		line, _ := in.ReadString('\n')
		switch verb, address, _ := strings.Cut(line, " "); {
		case !strings.HasSuffix(line, "\r\n"):
			return
		case verb == "FROM":
			held = strings.TrimSpace(address)
			say("250 ok\r\n")
		case verb == "WHO\r\n":
			say("250-looking\r\n250 is(" + held + ")\r\n")
		case verb == "DOOR\r\n":
			say("250 closed\r\n")
		default:
			say("221 bye\r\n")
			return
		}
	}
}

const mailKeys = `line-end = "\r\n"
greeting = '^220 '
until = '^\d{3} '
ignore = ['^250-.*', '^\d{3} ']
inputs = { from = "FROM {address}", who = "WHO", door = "DOOR", quit = "QUIT" }
`

const mailStory = `who / "is(nobody)"; from(a) / ok; who / is(a); door / "'closed'"; quit / bye; who / closed; from(a) / closed`

// certificate returns a config for a server on loopback, and the file of its certificate.
func certificate(t *testing.T) (*tls.Config, string) {
	server := httptest.NewTLSServer(http.NotFoundHandler())
	server.Close()
	path := filepath.Join(t.TempDir(), "ca.pem")
	require.NoError(t, os.WriteFile(path, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o600))
	return &tls.Config{Certificates: server.TLS.Certificates}, path
}

func TestEachQueryGetsANewConnection(t *testing.T) {
	config, ca := certificate(t)
	secure := loopback(t)
	accept(t, tls.NewListener(secure, config), mailbox)
	dir := t.TempDir()
	file, err := net.Listen("unix", filepath.Join(dir, "s"))
	require.NoError(t, err)
	accept(t, file, mailbox)

	for _, head := range []string{
		listen(t, mailbox), listen(t, mailbox) + "reset = []\n", listen(t, mailbox) + "reset = 'WHO'\n",
		fmt.Sprintf("tcp = %q\ntls = { ca = %q }\n", secure.Addr(), ca),
		fmt.Sprintf("tcp = %q\ntls = { ca = %q, name = 'example.com' }\n", secure.Addr(), ca),
		fmt.Sprintf("dir = %q\ntcp = 'unix:s'\n", dir),
	} {
		s := start(t, head+mailKeys, driver.Options{})
		for range 2 {
			expect(t, s, mailStory)
		}
	}
}

func TestAFailureOfTLSGetsItsFix(t *testing.T) {
	config, ca := certificate(t)
	secure, demanding := loopback(t), loopback(t)
	accept(t, tls.NewListener(secure, config), mailbox)
	accept(t, tls.NewListener(demanding, &tls.Config{Certificates: config.Certificates, ClientAuth: tls.RequireAnyClientCert}), mailbox)
	for want, head := range map[string]string{
		`tls = { ca = "FILE" }`:   fmt.Sprintf("tcp = %q\ntls = true\n", secure.Addr()),
		`tls = { name = "HOST" }`: fmt.Sprintf("tcp = %q\ntls = { ca = %q, name = 'other.test' }\n", secure.Addr(), ca),
		`cert = "FILE"`:           fmt.Sprintf("tcp = %q\ntls = { ca = %q }\n", demanding.Addr(), ca),
		"does not speak TLS":      listen(t, mailbox) + "tls = true\n",
	} {
		assert.ErrorContains(t, failure(t, head+mailKeys, driver.Options{}, "who"), want)
	}
	_, err := parse(t, "tcp = '127.0.0.1:1'\ntls.ca = 'no such file'\n"+mailKeys, driver.Options{}).Start(t.Context(), 0)
	assert.ErrorContains(t, err, "2:10: cannot read ca")
}

func TestOneClientHearsAnother(t *testing.T) {
	var mu sync.Mutex
	rooms := map[string]net.Conn{}
	head := listen(t, func(conn net.Conn) {
		eachLine(func(line string) string {
			mu.Lock()
			defer mu.Unlock()
			switch verb, room, _ := strings.Cut(line, " "); {
			case verb == "join":
				rooms[room] = conn
			case verb == "say" && rooms[room] != nil:
				fmt.Fprintf(rooms[room], "heard(%s)\n", room)
			case verb == "quit":
				return "hang up"
			case verb == "ping":
				return "pong\n"
			case verb == "wait":
				return ""
			}
			return "ok\n"
		})(conn)
	})
	const keys = `clients = ["a", "b"]
greeting = ""
isolate = true
[inputs]
join = { client = "b", send = "join {room}" }
say = "say {room}"
wait = "wait"
quit = { client = "b", send = "quit" }`
	s := start(t, head+"ping = { send = 'ping', expect = '^pong' }\n"+keys, driver.Options{})
	expect(t, s, `join(r) / "b: ok"; say(r) / "a: ok, b: heard"(r); wait / silence; quit / "b: closed"; say(x) / "a: ok"; join(r) / "b: closed"`)
	expect(t, start(t, head+keys, driver.Options{}), `quit / "b: closed"; say(x) / "a: ok"`)
	expect(t, start(t, head+`quiet = "5ms"`+"\n"+keys, driver.Options{}), "wait / silence; wait / silence")
	assert.ErrorContains(t, failure(t, head+keys, driver.Options{}, "join(r); say(r); say(x)"), "if one client hears another")
}

// Both connections close, so the wait for quiet is never used up.
func TestQuietGathersWhatEachClientGets(t *testing.T) {
	sent := make(chan string, 1)
	var connections atomic.Int32
	head := listen(t, func(conn net.Conn) {
		isFirst := connections.Add(1) == 1
		fmt.Fprintln(conn, "hello")
		if isFirst {
			line, _ := bufio.NewReader(conn).ReadString('\n')
			sent <- line
			fmt.Fprint(conn, "one\ntwo\n")
		} else {
			fmt.Fprint(conn, "heard ", <-sent)
		}
	})
	s := start(t, head+"quiet = '20s'\ngreeting = 'hello'\nclients = ['a', 'b']\ninputs.say = '{word}'", driver.Options{})
	expect(t, s, `say(x) / "a: one\ntwo, b: heard {}"(x); say(x) / "a: closed"`)
}

func TestAClientIsPingedOnlyOnceItHasLoggedIn(t *testing.T) {
	head := listen(t, func(conn net.Conn) {
		loggedIn := false
		eachLine(func(line string) string {
			loggedIn = loggedIn || line == "login"
			switch {
			case !loggedIn, line == "quit":
				return "bye\nhang up"
			case line == "ping":
				return "pong\n"
			}
			return "one\ntwo\n"
		})(conn)
	})
	s := start(t, head+`greeting = ""
clients = ["a", "b"]
ping = { send = "ping", expect = "pong" }
reset = ["login", { client = "b", send = "login" }]
inputs = { get = { client = "b", send = "get" }, quit = "quit" }`, driver.Options{})
	for range 2 {
		expect(t, s, `get / "b: one\ntwo"; quit / "a: bye"; quit / "a: closed"; get / "b: one\ntwo"`)
	}
}

func TestAReplyMayEndWithQuietAlone(t *testing.T) {
	head := listen(t, eachLine(func(line string) string { return "one\ntwo " + line + "\nthreehang up" }))
	s := start(t, head+"quiet = '20s'\ngreeting = ''\ninputs.say = '{word}'", driver.Options{})
	expect(t, s, `say(a) / "one\ntwo {}\nthree"(a); say(a) / closed`)
}

func TestPacketsAreCutByTheirLength(t *testing.T) {
	echo := listen(t, func(conn net.Conn) { _, _ = io.Copy(conn, conn) })
	filler := strings.Repeat("0a ", 124)
	for length, header := range map[string]string{
		"{ at = 1, size = 1 }":                   "0A 04",
		"{ size = 2 }":                           "0004",
		"{ size = 2, order = 'little' }":         "04 00",
		"{ at = 1, size = 4, add = -4 }":         "51 00 00 00 08",
		"{ at = 1, size = 1, add = 2 }":          "80 04 20 20",
		"{ at = 1, size = 'varint' }":            "30 80 01 " + filler,
		"{ at = 1, size = 1 }\nuntil = '^5a'":    "43 00 5a 04",
		"{ at = 1, size = 1 }\nignore = ' 7f+ '": "0a 05 7f",
	} {
		s := start(t, fmt.Sprintf(`%swire = "hex"
greeting = ""
length = %s
inputs.put = "%s {item}"
sorts.item.spell = "i{:03}"`, echo, length, header), driver.Options{})
		trace, err := play(t, s, "put(i001); put(too_long)")
		require.NoError(t, err, length)
		want := strings.ToLower(strings.ReplaceAll(strings.TrimSuffix(header, "7f"), " ", "")) + "{}"
		for _, step := range trace {
			assert.Equal(t, want, strings.ReplaceAll(step.Output.Name, " ", ""), length)
			assert.Equal(t, step.Input.Values, step.Output.Values, length)
		}
	}

	var log strings.Builder
	s := start(t, echo+`wire = "hex"
greeting = ""
length = { at = 1, size = 1 }
inputs = { put = "01 05 ff {item}", other = "02 01 20" }
outputs.value = "01{_}{item}"
sorts.item.spell = "i{:03}"`, driver.Options{Log: &log})
	expect(t, s, `put(i001) / value(i001); other / "02 01 20"`)
	assert.Contains(t, log.String(), "0> 01 05 ff 69 30 30 31\n0< 01 05 ff 69 30 30 31\n")
}

func TestAValueMayGoInBase64(t *testing.T) {
	head := listen(t, eachLine(func(line string) string {
		return strings.NewReplacer("AUTH dXNlcjE=", "hello dXNlcjE=", "AUTH cm9vdA==", "welcome cm9vdA==").Replace(line) + "\n"
	}))
	s := start(t, head+"constants = 'root'\ninputs.auth = 'AUTH {user}'\nsorts.user.encode = 'base64'", driver.Options{})
	expect(t, s, `auth(user1) / "hello {}"(user1); auth(root) / "welcome {}"(root)`)
}

func TestAServerThatMisbehavesGivesAnError(t *testing.T) {
	const packets = "wire = 'hex'\nlength = { size = 2, add = -1 }\n"
	writes := func(text string) func(net.Conn) { return eachLine(func(string) string { return text }) }
	floods := func(text string) func(net.Conn) {
		return func(conn net.Conn) {
			_, err := conn.Read(make([]byte, 1))
			for err == nil {
				_, err = io.WriteString(conn, text)
			}
		}
	}
	for name, c := range map[string]struct {
		keys, want string
		handle     func(net.Conn)
	}{
		"floods a line":       {"", "over 100 bytes", floods("xxx")},
		"floods with lines":   {"until = 'END'\n", "over 100 bytes", floods("x\n")},
		"floods with blanks":  {"quiet = '9s'\n", "over 100 bytes", floods("\n")},
		"floods with packets": {packets + "until = 'ff'\n", "over 100 bytes", floods("\x00\x01")},
		"promises too much":   {packets, "over 100 bytes", writes("\xff\xff")},
		"has a bad length":    {packets, "less than nothing", writes("\x00\x00")},
		"dies in a line":      {"", `in the middle of a reply, after "hal"`, writes("halhang up")},
		"dies in a reply":     {"until = 'END'\n", `in the middle of a reply, after "one\n"`, writes("one\nhang up")},
		"dies before quiet":   {"until = 'END'\nquiet = '20s'\n", `in the middle of a reply, after "one\n"`, writes("one\nhang up")},
		"dies in a packet":    {packets, `in the middle of a reply, after "00 09 61"`, writes("\x00\x09ahang up")},
		"answers twice":       {"", `"two", a line too many`, writes("one\ntwo\n")},
		"stalls":              {"", `gave no answer in 100ms`, writes("")},
		"stalls at a ping":    {"ping = { send = 'x', expect = 'y' }\n", "that was after a ping", writes("")},
		"stalls in a packet":  {packets, "in 100ms", writes("\x00\x09a")},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := driver.Options{MaxReply: 100}
			stalls := strings.HasPrefix(name, "stalls")
			if stalls {
				o.Timeout = 100 * time.Millisecond
			}
			err := failure(t, listen(t, c.handle)+c.keys+"greeting = ''\ninputs.get = '0a'", o, "get; get")
			assert.ErrorContains(t, err, c.want)
			assert.Equal(t, stalls, err.TimedOut)
			assert.Equal(t, strings.Contains(c.want, "over 100"), errors.As(err, new(*nf.LimitError)))
		})
	}
}
