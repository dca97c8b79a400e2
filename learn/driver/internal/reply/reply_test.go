package reply

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/automata/ra"
)

func newTestReader(forms ...Form) *Reader {
	r := NewReader(Rules{
		Constants: []string{"0", "200"},
		Made:      Patterns{{"token", regexp.MustCompilePOSIX(`t[0-9a-f/&]{4}`)}},
		Ignore:    []*regexp.Regexp{regexp.MustCompile(`\d+ms`)},
		Forms:     forms,
	})
	for _, key := range []string{"key1", "a b", "a b c", "-x-"} {
		r.Sent("key", key)
	}
	r.Sent("value", "value1")
	return r
}

func TestAReplyIsAnActionOrElseItsText(t *testing.T) {
	r := newTestReader()
	for text, want := range map[string]string{
		"OK":                        "OK",
		"":                          `""`,
		"...":                       `"..."`,
		`"a|b"(key1, t12ab)`:        `"a|b"(key1, t12ab)`,
		`is("a b", 0) 12ms`:         `is("a b", 0)`,
		"size(3)":                   `"size(3)"`,
		"KeyError('key1')":          `"KeyError('{}')"(key1)`,
		"key1":                      `"{}"(key1)`,
		`"key1"`:                    `"\"{}\""(key1)`,
		"key12 akey1 key1_ 10":      `"key12 akey1 key1_ 10"`,
		"ékey1 key1é key1,0":        `"ékey1 key1é {},{}"(key1, 0)`,
		"t12ab t12abc xt12ab":       `"{} t12abc xt12ab"(t12ab)`,
		"a b c; a b cd; y-x-y":      `"{}; {} cd; y{}y"("a b c", "a b", "-x-")`,
		"{} {key1}":                 `"{ } {{}}"(key1)`,
		`["t\/\u002612", "\nkey1"]`: `"[\"{}\", \"\n{}\"]"("t/&12", key1)`,
		"e\u0301 \xff":              `"é \\xff"`,
	} {
		assert.Equal(t, want, r.Read(Reply{Text: text}).String(), text)
	}
	assert.Equal(t, `"200 {}"(200)`, r.Read(Reply{Status: "200", Text: "200"}).String())
	assert.Equal(t, "0", r.Read(Reply{Status: "0"}).String())
	r.Reset()
	assert.Equal(t, `"key1 {}"(0)`, r.Read(Reply{Text: "key1 0"}).String())
}

func TestTheFirstFormThatFitsNamesAReply(t *testing.T) {
	r := newTestReader(
		Form{"none", []string{"0"}, nil},
		Form{"done", []string{"OK"}, nil},
		Form{"found", []string{"", ""}, []string{"value"}},
		Form{"named", []string{"", ""}, []string{"key"}},
		Form{"pair", []string{"", "=", " ", "."}, []string{AnyText, "token", "key"}},
		Form{"error", []string{"ERR", "a", "a", "a", "b"}, []string{AnyText, AnyText, AnyText, AnyText}},
	)
	for text, want := range map[string]string{
		"0": "none", "OK": "done", "OK!": `"OK!"`, "value1": "found(value1)", "200": "found(200)", "key1": "named(key1)", "key2": "key2",
		"x=y key1=t12ab key1.": "pair(t12ab, key1)", "=key1 key1.": `"={} {}."(key1, key1)`, "ERR key1 aaaab": "error",
	} {
		assert.Equal(t, want, r.Read(Reply{Text: text}).String(), text)
	}
	long := "ERR" + strings.Repeat("a", 100_000) // which naive backtracking would never finish
	assert.Equal(t, long, r.Read(Reply{Text: long}).Name)
}

func TestTheValuesOfOtherQueriesAreDroppedFromAList(t *testing.T) {
	r := NewReader(Rules{Foreign: []*regexp.Regexp{regexp.MustCompile(`k\d`)}})
	r.Sent("key", "k1")
	for want, texts := range map[string][]string{
		`["{}"]`:       {`["k1"]`, `["k2", "k1"]`, `["k1", "k2", "k3"]`, `["k2","k3","k1","k4"]`},
		`[]`:           {`[]`, `["k2"]`, `["k2", "k3"]`},
		"keys: {} END": {"keys: k2, k1 END", "keys: k1, k2 END", "keys: k2 k1 k3 END"},
		"A\n{}\nB":     {"A\nk2\nk1\nk3\nB", "A\nk2 k1 k3\nB"},
		"{}":           {"k2 k1", "k1\nk2", "k2, k1, k3"},
	} {
		for _, text := range texts {
			assert.Equal(t, want, r.Read(Reply{Text: text}).Name, text)
		}
	}
}

func TestAValueIsCutFromAHeader(t *testing.T) {
	for _, c := range [][4]string{
		{"", "", `W/"7"`, `W/"7"`}, {"/", "", "http://h/a/7", "7"}, {"/", "", "/a/7/?b=1", "7"}, {"/a/", "/b", "/a/7/b", "7"},
		{"sid=", "", "sid=7; Path=/; xsid=8", "7"}, {"sid=", "", "other=7", ""},
	} {
		assert.Equal(t, c[3], Path{Before: c[0], After: c[1]}.cut(c[2]).Text, c)
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{`is("a b", 0)`, `{"a": "t\/\u002612"}`, "{}key1{}", "x=t12ab key1."} {
		f.Add(seed)
	}
	r := newTestReader(Form{"pair", []string{"", "=", " ", "."}, []string{AnyText, "token", "key"}})
	f.Fuzz(func(t *testing.T, text string) {
		output := r.Read(Reply{Text: text})
		back, err := ra.ParseAction(output.String())
		require.NoError(t, err)
		require.True(t, back.Equal(output), "%v reads back as %v", output, back)

		name, values := Abstract(text, r.known.Find(text, r.regexps...))
		require.Len(t, values, strings.Count(name, Placeholder))
	})
}
