package driver_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/learn/driver"
	"github.com/barsat/barsat/nf"
)

const store = `start = "store --name {job} ${HOME} {other}"
constants = ["zero", 0]

[inputs]
set = "SET {key} {value}"
"a|b" = '"a|b"({key}, {key})'
copy = "COPY {key.from} {key.to} {key.from}"
json = '{"id": {id}, "x": {}, "y": { z }, "n": "a{3}", "user": "{user}"}'
café = "{thé}"

[sorts.id]
spell = "{}"

[sorts.user]
made = '^user\d+$'

[sorts.nonce]
made = '[0-9a-f]{8}'
`

func TestADriverDescribesItsSubject(t *testing.T) {
	for name, text := range map[string]string{
		"clean":        store,
		"BOM and CRLF": "\uFEFF" + strings.ReplaceAll(store, "\n", "\r\n"),
		"capitals":     strings.NewReplacer("[inputs]", "[Inputs]", "made", "MADE").Replace(store),
		"decomposed":   strings.ReplaceAll(store, "é", "e\u0301"),
	} {
		text = strings.NewReplacer("café", `"café"`, "cafe\u0301", "\"cafe\u0301\"").Replace(text)
		s := parse(t, text, driver.Options{})
		assert.Equal(t, []ra.Input{
			{Name: "set", Sorts: []string{"key", "value"}}, {Name: "a|b", Sorts: []string{"key", "key"}},
			{Name: "copy", Sorts: []string{"key", "key"}}, {Name: "json", Sorts: []string{"id", "user"}}, {Name: "café", Sorts: []string{"thé"}},
		}, s.Inputs, name)
		assert.Equal(t, []string{"zero", "0"}, s.Constants)
		assert.Equal(t, []string{"key2", "10002", "user10002", "int8_2"}, []string{s.Spell("key", 2), s.Spell("id", 2), s.Spell("user", 2), s.Spell("int8", 2)})
		assert.Equal(t, []string{"user", "nonce", ""}, []string{s.SortOf("user7"), s.SortOf("0123abcd"), s.SortOf("0123abcde")})
	}
}

// mistakes has drivers with « at the place of the fault, and part of the message.
var mistakes = [][2]string{
	{"«", "no inputs"},
	{"[«inputs]", "no inputs"},
	{"«starrt = 'x'", "did you mean start?"},
	{"«command = 'x'", "use one of start, http"},
	{"start = 'x'\n«START = 'y'", "given twice"},
	{"start = 'x'\n«start = 'y'", "delete one of the two"},
	{"start = «redis-cli", "put text in quotes"},
	{"start = «“x”", `"`},
	{`ignore = ["«\d"]`, "single quotes"},
	{"start«: 'x'", `write key = "text"`},
	{"start = 'é«\n", "close the quotes"},
	{"«```toml", "Markdown"},
	{"start = «true", "must be text in quotes, not true"},
	{"«start = ['a', 'b']", "not a list"},
	{"start = «' '", "is empty"},
	{"inputs = «'x'", "must be a table"},
	{"[[«inputs]]", "a list of tables"},
	{"«start = 'x'\nhttp = 'http://h'", "rename it to server"},
	{"«until = 'x'", "only with start"},
	{"«server = 'x'", "add ready"},
	{"start = 'x {job} «{job.prot}'", "did you mean {job.port}?"},
	{"start = 'x'\nuntil = «'x*'", "matches every line"},
	{"start = 'x'\nuntil = '^«[> '", "missing closing ]"},
	{"ignore = ['a', 'b«(?=c)']\ninputs.a = 'a'", "RE2"},
	{"reset = 'rm «{file}'", "takes no value"},
	{"[inputs]\na = 'a'\n«constants = ['0']", "move it to the top"},
	{"inputs.a = 'a'\n[sorts.a]\n«reset = 'x'", "move it to the top"},
	{"inputs.«a.b = 'x'", "in quotes if that has a dot"},
	{"inputs.a = 'x «{_}'", "only an output"},
	{`inputs.a = «'echo \{x}'`, "would escape a value"},
	{`inputs.a = «"cat <<'E'\n{x}\nE"`, "take the quotes off"},
	{"inputs.a = 'a'\nconstants = ['a', «'a']", "given twice"},
	{"inputs.a = 'a'\nconstants = [«'']", "make it a word"},
	{"inputs.a = 'a'\nconstants = ['«{job}']", "the same for all jobs"},
	{"inputs.a = '{token}'\n[sorts.«tokn]\nmade = 'x'", "did you mean token?"},
	{"inputs.a = 'a'\n[sorts.«id]\nspell = '{}'", "add the hole {id}"},
	{"inputs.a = 'a'\n[sorts.«'a b']", "cannot name a sort"},
	{"inputs.a = '{id}'\nsorts.id.«make = 'x'", "did you mean made?"},
	{"inputs.a = '{id}'\nsorts.id.made = «'x*'", "matches the empty text"},
	{"inputs.a = '{id}'\nsorts.id.spell = «'id'", "must have {} once"},
	{"inputs.a = 'a'\nsorts.x.made = 'z'\nsorts.y.made = «'z'", "look alike"},
	{"inputs.a = '{value}'\noutputs.b = 'is «{valeu}'", "did you mean value?"},
	{"inputs.a = '{v}'\noutputs.b = '«{v.1}'", "no label"},
	{"inputs.a = '{v}'\noutputs.b = ['{v}', «'{_}']", "number of values"},
	{"http = «'localhost:80'", "must be a URL"},
	{"http = «'http://{host}'", "must be a URL"},
	{"http = 'http://h'\ncookies = «'no'", "true or false"},
	{"http = 'http://h'\ninputs.a = «'/path'", "a method and a path"},
	{"http = 'http://h'\ninputs.a = «'GET http://other/'", "the host comes from http"},
	{"http = 'http://h'\ninputs.a = «'GET {path}'", "a method and a path"},
	{"http = 'http://h'\ninputs.a = 'GET /100«%'", "%25"},
	{"http = 'http://h'\ninputs.a = 'GET /«%{id}'", "%25"},
	{"http = 'http://h'\ninputs.a = 'GET / «HTTP/1.1'", "would be sent as the body"},
	{"http = 'http://h'\ninputs.«a = {body = 'x'}", "lacks its request"},
	{"http = 'http://h'\ninputs.a = {«path = '/'}", "use one of request, headers, body"},
	{"http = 'http://h'\ninputs.a = {request = 'PUT /', body = «{a = 'b'}}", "body must be text"},
	{"http = 'http://h'\ninputs.a = {request = 'PUT /', headers = {«'A:' = 'b'}}", "no colon"},
	{"http = 'http://h'\ninputs.a = {request = 'PUT /', headers = {a = 'b', «A = 'c'}}", "given twice"},
	{"http = 'http://h'\nheaders.a = «\"b\\nc\"\ninputs.a = 'GET /'", "on one line"},
	{"tcp = «'localhost'", "a host and a port"},
	{"tcp = «'tcp://h:1'", "a host and a port"},
	{"tcp = «':1'", "a host and a port"},
	{"tcp = «'h:99999'", "a host and a port"},
	{"tcp = '«{env.NO_SUCH_VARIABLE}'", "the environment has no"},
	{"«start = 'x'\ntcp = 'h:1'", "rename it to server"},
	{"«tls = true", "only with tcp or http"},
	{"http = 'http://h'\n«tls = true", "starts with https"},
	{"tcp = 'h:1'\ntls = «'ca.pem'", "a table such as"},
	{"tcp = 'h:1'\ntls.«key = 'k'", "needs its certificate"},
	{"tcp = 'h:1'\nquiet = «20", "with its unit"},
	{"tcp = 'h:1'\nline-end = «'\\r\\n'", "in double quotes"},
	{"tcp = 'h:1'\nwire = «'hexx'", "did you mean hex?"},
	{"tcp = 'h:1'\n«wire = 'hex'", "where a packet ends"},
	{"tcp = 'h:1'\nwire = 'hex'\n«line-end = ''", "no line end"},
	{"tcp = 'h:1'\nwire = 'hex'\nquiet = '1s'\ninputs.a = '01 «0x2 {v}'", "two digits for each byte"},
	{"tcp = 'h:1'\nwire = 'hex'\nquiet = '1s'\ninputs.a = '01'\noutputs.b = '02 «3'", "two digits for each byte"},
	{"tcp = 'h:1'\n«length = {at = 1}", "lacks its size"},
	{"tcp = 'h:1'\nlength = {size = «9}", "from 1 to 8"},
	{"tcp = 'h:1'\nping = «'PING'", "a pattern for its answer"},
	{"tcp = 'h:1'\nping = {send = 'PING «{x}', expect = 'PONG'}", "takes no value"},
	{"tcp = 'h:1'\nping = {send = 'PING', expect = 'PONG'}\n«quiet = '1s'", "delete one of the two"},
	{"tcp = 'h:1'\nclients = «2", "a list of"},
	{"tcp = 'h:1'\nclients = ['a', «'a']", "a name of its own"},
	{"tcp = 'h:1'\nclients = ['ann']\ninputs.a = {client = «'anne', send = 'x'}", "did you mean ann?"},
	{"tcp = 'h:1'\ninputs.a = {«client = 'b', send = 'x'}", "has no clients"},
	{"tcp = 'h:1'\ninputs.a = {«request = 'x'}", "use one of send"},
	{"inputs.a = {send = 'x', fields = {«'items[0]' = 'id'}}", "write # for each item"},
	{"inputs.a = {send = 'x', fields = {«'ETag:' = 'id'}}", "only HTTP has"},
	{"inputs.a = {send = 'x', fields = {id = «'{id}'}}", "cannot name a sort"},
	{"inputs.a = '{project}'\ninputs.«b = {send = 'x', fields = {id = '|projetc'}}", "did you mean project?"},
	{"http = 'http://h'\ninputs.a = {request = 'PUT /', fields = {«'Location: /x' = 'id'}}", "must have {} once"},
	{"rate = «'fast'", "10/s"},
	{"rate = «0", "10/s"},
	{"isolate = «'yes'", "true or false"},
	{"[inputs]\na = 'a'\n«isolate = true", "move it to the top"},
	{"inputs.a = '{id}'\nsorts.id.max = «0", "a number from 1"},
	{"inputs.a = '{id}'\nsorts.id.spell = «'{:5}'", "{:05}"},
	{"inputs.a = '{id}'\nsorts.id.encode = «'base46'", "did you mean base64?"},
	{"inputs.a = '{id}'\nsorts.id.cleanup = «'rm *'", "needs the hole {id}"},
	{"inputs.a = '{file}'\nsorts.file.cleanup = 'rm «{files}'", "did you mean file?"},
	{`inputs.a = «"echo $'{x}'"`, "shells differ"},
	{"start = '«\xff'", "not UTF-8"},
}

func TestAMistakeGetsItsPlaceAndAFix(t *testing.T) {
	for _, c := range mistakes {
		before, after, _ := strings.Cut(c[0], "«")
		lines := strings.Split(before, "\n")
		_, err := driver.Parse([]byte(before+after), driver.Options{})
		var fault *nf.SyntaxError
		require.ErrorAs(t, err, &fault, c[0])
		assert.Contains(t, fault.Cause, c[1], c[0])
		assert.Equal(t, [2]int{len(lines), len([]rune(lines[len(lines)-1])) + 1}, [2]int{fault.Line, fault.Column}, "%s\n%v", c[0], err)
	}
}

func TestAFileIsNamedAndBounded(t *testing.T) {
	var keys strings.Builder
	for i := range 10_001 {
		fmt.Fprintf(&keys, "k%d = 1\n", i)
	}
	path := filepath.Join(t.TempDir(), "d.toml")
	_, err := driver.ReadFile(path, driver.Options{})
	assert.ErrorIs(t, err, os.ErrNotExist)
	for text, want := range map[string]string{
		"\nx = 1": ":2:1: unknown key", strings.Repeat("#", 1<<20+1): ": this is over 1 MiB", keys.String(): ":10001:1: the file has over 10000 keys",
	} {
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		_, err = driver.ReadFile(path, driver.Options{})
		assert.ErrorContains(t, err, path+want)
	}
}

func TestBadOptionsAndUnknownInputsAreRefused(t *testing.T) {
	for _, o := range []driver.Options{{Timeout: -1}, {MaxReply: -1}} {
		_, err := driver.Parse([]byte("inputs.a = 'a'"), o)
		assert.ErrorAs(t, err, new(*nf.OptionError))
	}
	for _, input := range []string{"b", "a(x)"} {
		_, err := play(t, start(t, "inputs.a = 'a'", driver.Options{}), input)
		assert.ErrorContains(t, err, "no input that fits "+input)
	}
}

// FuzzParse starts nothing, so no command of its making runs.
func FuzzParse(f *testing.F) {
	f.Add(store)
	for _, c := range mistakes {
		f.Add(strings.Replace(c[0], "«", "", 1))
	}
	f.Fuzz(func(t *testing.T, text string) {
		subject, err := driver.Parse([]byte(text), driver.Options{})
		if err != nil {
			var fault *nf.SyntaxError
			require.ErrorAs(t, err, &fault)
			require.Positive(t, fault.Line)
			return
		}
		require.NotEmpty(t, subject.Inputs)
		for _, sort := range subject.Inputs[0].Sorts {
			require.NotEqual(t, subject.Spell(sort, 1), subject.Spell(sort, 2))
		}
	})
}
