package trace_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"iter"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace"
)

var byUser = trace.ReaderOptions{Event: "{op}({key}) / {result}", By: []string{"user"}}

// read returns a line for each event, as "LINE TRACE: STEP", and for each error.
// The logs are named f, g and so on.
func read(t testing.TB, o trace.ReaderOptions, streams ...io.Reader) string {
	var logs []trace.Log
	for i, stream := range streams {
		logs = append(logs, trace.Stream(string(rune('f'+i)), stream))
	}
	r, err := trace.NewReader(o, logs...)
	if err != nil {
		return err.Error()
	}
	var lines []string
	for e, err := range r.Events(t.Context()) {
		switch {
		case err != nil:
			lines = append(lines, err.Error())
		case e.End:
			lines = append(lines, "end "+e.Trace)
		default:
			lines = append(lines, fmt.Sprintf("%d %s: %v", e.Line, e.Trace, e.Step))
		}
	}
	if r.Skipped() > 0 {
		lines = append(lines, fmt.Sprint("skipped ", r.Skipped()))
	}
	for _, w := range r.Diagnostics() {
		if w.File != "" {
			lines = append(lines, "warning: "+w.String())
		}
	}
	return strings.Join(lines, "\n")
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text)
	w.Close()
	return packed.String()
}

func utf16(text string) string {
	return sample.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))
}

const xesLog = `<?xml version="1.0" encoding="UTF-8"?>
<log><global scope="event"><string key="concept:name" value="default"/></global>
<trace><string key="concept:name" value="c1"/><string key="kind" value="rush"/>
<event><string key="concept:name" value="pay"/><string key="by" value="R&amp;D"><string key="by" value="nested"/></string></event>
</trace><trace>
<event><string key="concept:name" value="é"/></event></trace></log>`

const cutShort = "the JSON is cut short; a string or a bracket is not closed\n"

type readCase struct {
	name      string
	options   trace.ReaderOptions
	log, want string
}

var readCases = []readCase{
	{"json", byUser, `{"user":7,"op":"get","key":12345678901234567890,"result":"ok"}` + "\n\n# note\n" +
		`{"user":"é","op":"get","key":null}` + "\n" + `{"op":"ping"}` + "\n" + `{"user":1}`,
		"1 7: get(12345678901234567890) / ok\n4 é: get\nskipped 2\nwarning: f:4: get has no key here, though it has at f:1;..."},
	{"json paths", trace.ReaderOptions{Event: "{a.op}({a.b.c}, {list.1}, {x.y})"}, `{"a":{"op":"go","b.c":"e\u0301"},"list":[5,[6]],"x.y":true}`,
		"1 f: go(é, \"[6]\", true)\nend f"},
	{"json half pairs", trace.ReaderOptions{Event: "{op}({a}, {b})"}, `{"op":"go","a":"\udce9","b":"\udce8"}`, `1 f: go("\\udce9", "\\udce8")` + "\nend f"},
	{"json array", trace.ReaderOptions{Event: "{op}"}, "[\n  {\n    \"op\": \"a\"\n  },\n  {\"op\":\"b\"},{\"op\":\"c\"}\n]", "2 f: a\n5 f: b\n5 f: c\nend f"},
	{"json malformed", trace.ReaderOptions{Event: "{op}"}, "p\":\"cut\"}\n{\"op\":\"a\"}\n{\"op\":\"b\n{\n{\"op\":\x00}\n{\"op\":\"c\"}",
		"f:1: this is no JSON object, and the other lines are\n2 f: a\nf:3:9: " + cutShort +
			"f:4:2: " + cutShort + "f:5: this line holds binary data\n6 f: c\nend f"},
	{"csv", byUser, "Report of Monday\nUser; op ;key;result\nu; get ;\"a;\"\"b\"\"\nc\";ok\n;;;\n# note\nu;put;;ok;;",
		"3 u: get(\"a;\\\"b\\\"\\nc\") / ok\n7 u: put / ok\nskipped 1"},
	{"csv joined", byUser, "user,op,key,result\nu,get,op,ok\nuser,op,key,result\nop\tuser\tresult\tkey\nput\tv\tok\t1", "2 u: get(op) / ok\n5 v: put(1) / ok"},
	{"csv malformed", byUser, "user,op,key,result\nu,get,\"1,ok\nu,a,2,ok\nu,get\nu,get,1,2,ok\nu,b,\"3\",ok",
		"f:2: a quote is not closed; within quotes, write \"\" for one\n3 u: a(2) / ok\nf:4: the row has 2 cells for 4 columns\n" +
			"f:5: the row has 5 cells for 4 columns; put a cell that holds ',' in quotes\n6 u: b(3) / ok"},
	{"csv twin columns", byUser, "user,op,op\nu,a,b", "f:1: two columns are named op; rename one"},
	{"logfmt", byUser, "starting up\nuser=u op=get key=\"é b\" result=ok\nuser=u op=\"get\nJan 5 app: user=v op=\x1b[1mput\x1b[0m key=YQ== result=ok",
		"2 u: get(\"é b\") / ok\nf:3:11: this quote is not closed\n4 v: put(\"YQ==\") / ok\nskipped 1"},
	{"text", trace.ReaderOptions{Event: `{op}_"/"({key})`, Match: []string{`(?P<op>got) (?P<key>\S+)`, `(?P<op>\w+)!`}}, "noise\ngot\u00a0é\nstop!",
		"2 f: \"got_/\"(é)\n3 f: \"stop_/\"\nend f\nskipped 1"},
	{"two keys", trace.ReaderOptions{Event: "{op}", By: []string{"a", "b"}}, "op=go a=\"1 2\" b=3\nop=go a=1", "1 \"1 2\" 3: go\nskipped 1\nwarning: f:2: go has no b here, so it is in no trace, and is skipped"},
	{"xes", trace.ReaderOptions{}, xesLog, "4 c1: pay\nend c1\n6 #2: é\nend #2"},
	{"xes fields", trace.ReaderOptions{Event: "{concept:name}({by})", By: []string{"case:kind"}}, xesLog, "4 rush: pay(\"R&D\")\nskipped 1"},
	{"xes cut short", trace.ReaderOptions{}, "<log><trace>", "f:1: the XES log is cut short"},
	{"other xml", trace.ReaderOptions{}, "<?xml version=\"1.0\"?><svg/>", "f:1: this XML is no XES log: it starts with <svg>, not <log>"},
	{"steps", trace.ReaderOptions{}, "put(é) / ok; get\nget 7 / value 8\nget(", "1 f: put(é) / ok\n1 f: get\n2 f: get(7) / value(8)\nf:3:5: ..."},
	{"blank value", trace.ReaderOptions{}, "put(_)", `1 f: put("_")` + "\nend f"},
	{"words", trace.ReaderOptions{LogFormat: trace.Words}, "# é\u00a0|x\n\n\t\"y\ufeffz", "1 f: \"#\"\n1 f: é\n1 f: \"|x\"\n3 f: \"\\\"y\"\n3 f: z\nend f"},

	{"no template", trace.ReaderOptions{}, `{"a":1,"b":{"c":2}}`, "f: say which step a record stands for, as in {op}({key}); the log has the fields a, b.c (see the option Event)"},
	{"wrong action", byUser, "time,user,verb\n1,u,get", "f: no record has the field op; the log has the fields time, user, verb (see the option Event)\nskipped 2"},
	{"wrong key", byUser, "usr=u op=get result=ok", "f: no record has the field user (is it usr?); the log has the fields usr, op, result (see the option By)\nskipped 1"},
	{"wrong output", byUser, "user=u op=get", "1 u: get\nno record has the field result; the log has the fields user, op (see the option Event)"},
	{"wrong group", trace.ReaderOptions{Event: "{op}", Match: []string{"(?P<verb>.*)"}}, "", "no expression has a group (?P<op>...) (see the option Match)"},
	{"no match", trace.ReaderOptions{Event: "{op}", Match: []string{"(?P<op>x)"}}, "a", "f: no line matches with an action and a key (see the option Match)\nskipped 1"},
	{"prose", byUser, "it was a dark night", "f: this is not JSON, CSV, logfmt or XES..."},
	{"empty", byUser, "\n", trace.ErrEmpty.Error()},
	{"long line", trace.ReaderOptions{Event: "{op}", MaxBytes: 8}, "op=a\nop=123456789", "1 f: a\nf:2: over the limit of 8 bytes: the line is too long"},
	{"long word", trace.ReaderOptions{LogFormat: trace.Words, MaxBytes: 3}, "a\nabcd ", "1 f: a\nf:2: over the limit of 3 bytes: the name is too long"},
	{"long element", trace.ReaderOptions{MaxBytes: 8}, `<log><trace key="123">`, "f:1: over the limit of 8 bytes: the element is too long"},
}

func TestEachFormatReadsAlikeHoweverItIsSaved(t *testing.T) {
	savings := map[string]func(string) string{
		"plain":  func(text string) string { return text },
		"crlf":   func(text string) string { return "\ufeff" + strings.ReplaceAll(text+"\n", "\n", "\r\n") },
		"nfd":    norm.NFD.String,
		"utf-16": utf16,
		"gzip":   func(text string) string { return gzipped(text[:len(text)/2]) + gzipped(text[len(text)/2:]) },
	}
	for _, c := range slices.Concat(readCases, writerCases) {
		for how, save := range savings {
			if how == "crlf" && c.name == "xes cut short" {
				continue // the end is on another line
			}
			for _, log := range []io.Reader{strings.NewReader(save(c.log)), iotest.OneByteReader(strings.NewReader(save(c.log)))} {
				got := read(t, c.options, log)
				if start, ok := strings.CutSuffix(c.want, "..."); ok && strings.HasPrefix(got, start) {
					continue
				}
				assert.Equal(t, c.want, got, "%s, %s", c.name, how)
			}
		}
	}
}

func TestBytesThatAreNotUTF8(t *testing.T) {
	const log = "op,a,b\ngo,\xe9,\x80"
	o := trace.ReaderOptions{Event: "{op}({a}, {b})"}
	assert.Regexp(t, `^2 f: go\("\\\\xe9", "\\\\x80"\)\nend f\nwarning: f:2: bytes that are not UTF-8 .* option Encoding\)$`, read(t, o, strings.NewReader(log)))
	o.Encoding = "windows-1252"
	assert.Equal(t, "2 f: go(é, \"€\")\nend f", read(t, o, strings.NewReader(log)))
	assert.Equal(t, "2 f: go(é)\nend f", read(t, o, strings.NewReader("\ufeffop,a,b\ngo,é,")), "a mark counts for more")
	latin := strings.NewReplacer("UTF-8", "ISO-8859-1", "é", "\xe9").Replace(xesLog)
	assert.Contains(t, read(t, trace.ReaderOptions{}, strings.NewReader(latin)), "#2: é")
}

func TestWhatIsNoTextIsRefused(t *testing.T) {
	whole := gzipped(strings.Repeat("a b\n", 100))
	for log, want := range map[string]string{
		"p\x00\x00\x00u\x00\x00\x00":              "binary data",
		"\xff\xfe\x00\x00p\x00\x00\x00":           "binary data",
		"\x89PNG\r\n\x1a\n\x00\x00":               "binary data",
		"ab\n" + gzipped("c"):                     "binary data",
		gzipped("\x7fELF\x02\x01\x01\x00"):        "binary data",
		strings.Repeat("\x00", 99) + "op=a":       "truncated while open",
		"\x28\xb5\x2f\xfdabc":                     "zstdcat",
		"PK\x03\x04":                              "save it as CSV",
		whole[:len(whole)-4]:                      "cut short",
		whole[:len(whole)-8] + "\x01" + "2345678": "checksum",
	} {
		for _, format := range []trace.Format{trace.Words, trace.Steps} {
			assert.Contains(t, read(t, trace.ReaderOptions{LogFormat: format}, strings.NewReader(log)), want, "%q", log)
		}
	}
}

func TestABadTemplateNamesItsColumn(t *testing.T) {
	for template, column := range map[string]int{"op": 1, "{op": 1, "{op}(": 6, "{op}({a} {b}": 13, "{op}({a}) x": 11, "{op} /": 7, `{op}"`: 5, "{a{b}}": 1} {
		_, err := trace.NewReader(trace.ReaderOptions{Event: template})
		var syntax *nf.SyntaxError
		require.ErrorAs(t, err, &syntax, template)
		assert.Equal(t, column, syntax.Column, template)
	}
}

func TestAnEventComesAsSoonAsItsLineHas(t *testing.T) {
	for _, text := range []string{`{"op":"a"}` + "\n", "op,x\r\na,1\r", "op=a\n", "web | {\"op\":\n\"a\"}\n",
		"#fields\top\na\n", "<log><trace><string key='concept:name' value='c'/><event><string key='op' value='a'/></event>"} {
		log := io.MultiReader(strings.NewReader(text), readerFunc(func() { t.Errorf("%q: it waits for more", text) }))
		next, stop := iter.Pull2(sample.Must(trace.NewReader(trace.ReaderOptions{Event: "{op}"}, trace.Stream("f", log))).Events(t.Context()))
		e, err, _ := next()
		stop()
		require.NoError(t, err)
		assert.Equal(t, "a", e.Step.String())
	}
}

type readerFunc func()

func (f readerFunc) Read([]byte) (int, error) {
	f()
	return 0, io.EOF
}

func TestReadingEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	errs := 0
	log := trace.Stream("f", strings.NewReader("a"))
	for _, err := range sample.Must(trace.NewReader(trace.ReaderOptions{}, log, log)).Events(ctx) {
		assert.ErrorIs(t, err, context.Canceled)
		errs++
	}
	assert.Equal(t, 1, errs)
}

// FuzzValues writes a value as other libraries do, and reads it back from each format.
func FuzzValues(f *testing.F) {
	f.Add("a \"b\", c=d\n\\ é")
	f.Fuzz(func(t *testing.T, value string) {
		lost := func(r rune) bool { return r < ' ' && r != '\n' || r == '\ufeff' || r >= 0xfffd && r <= 0xffff }
		if value == "" || !utf8.ValidString(value) || strings.ContainsFunc(value, lost) || strings.TrimSpace(value) != value {
			t.Skip()
		}
		if value[0] == '\'' || value == "NaT" || value == "<NA>" { // these have a meaning in one format
			t.Skip()
		}
		var table, markup, pairs strings.Builder
		slog.New(slog.NewTextHandler(&pairs, nil)).Info("v=no", "op", "go", "v", value)
		require.NoError(t, csv.NewWriter(&table).WriteAll([][]string{{"op", "v"}, {"go", value}}))
		require.NoError(t, xml.EscapeText(&markup, []byte(value)))
		for _, log := range []string{
			string(sample.Must(json.Marshal(map[string]string{"op": "go", "v": value}))),
			pairs.String(),
			table.String(),
			`<log><trace><event><string key="op" value="go"/><string key="v" value="` + markup.String() + `"/></event></trace></log>`,
		} {
			var values []string
			for e, err := range sample.Must(trace.NewReader(trace.ReaderOptions{Event: "{op}({v})"}, trace.Stream("f", strings.NewReader(log)))).Events(t.Context()) {
				require.NoError(t, err, log)
				values = append(values, e.Step.Input.Values...)
			}
			assert.Equal(t, []string{norm.NFC.String(value)}, values, log)
		}
	})
}

// FuzzLogs holds each parser to reading any bytes to their end, with lines that exist.
func FuzzLogs(f *testing.F) {
	for _, c := range slices.Concat(readCases, writerCases) {
		f.Add(c.log)
	}
	f.Fuzz(func(t *testing.T, log string) {
		if strings.HasPrefix(log, "\x1f") {
			t.Skip()
		}
		options := []trace.ReaderOptions{{}, {LogFormat: trace.Steps}, {LogFormat: trace.Words}, {LogFormat: trace.Traces},
			{Event: "{op}", Match: []string{`(?P<op>\w+)`}}, {Event: "{op}", Columns: []string{"op", "key"}}, {Event: "{op}", By: []string{"key", "a.#.b"}, Time: "ts"}}
		for _, format := range []trace.Format{trace.Detect, trace.JSON, trace.CSV, trace.Logfmt, trace.XES} {
			options = append(options, trace.ReaderOptions{Event: "{op}({key}, {a.b}) / {result}", LogFormat: format})
		}
		for _, o := range options {
			line := 0
			for e, err := range sample.Must(trace.NewReader(o, trace.Stream("f", strings.NewReader(log)))).Events(t.Context()) {
				if err == nil && !e.End && o.LogFormat != trace.XES && !strings.Contains(log, "<") {
					require.LessOrEqual(t, line, e.Line)
					line = e.Line
				}
			}
			require.LessOrEqual(t, line, 1+strings.Count(log, "\n")+strings.Count(log, "\r"))
		}
	})
}

func FuzzWords(f *testing.F) {
	f.Add("put 1\r\nget\u20031\n\xe9")
	f.Fuzz(func(t *testing.T, text string) {
		var words []string
		for e, err := range sample.Must(trace.NewReader(trace.ReaderOptions{LogFormat: trace.Words}, trace.Stream("f", strings.NewReader("start\n"+text)))).Events(t.Context()) {
			if err != nil {
				require.Contains(t, text, "\x00")
				return
			}
			words = append(words, e.Step.Input.Name)
		}
		assert.Equal(t, strings.Fields(norm.NFC.String(source.Escape(strings.ReplaceAll(text, "\ufeff", " ")))), words[1:len(words)-1])
	})
}

func FuzzTemplates(f *testing.F) {
	f.Add(`{op}_"("({key}, x{a.b}) / {result}`)
	f.Fuzz(func(t *testing.T, template string) {
		assert.NotEmpty(t, read(t, trace.ReaderOptions{Event: template}, strings.NewReader(`{"op":"a","key":1}`)))
	})
}
