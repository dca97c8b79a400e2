package template

import (
	"encoding/json"
	"net/url"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/text/lex"
)

func split(text string) Text { return Split(text, func(string, Hole) bool { return true }) }

func TestAHoleIsANameInBraces(t *testing.T) {
	got := split(`{a}{{b-2.x}} {} { c } {3} {d.} {e:f} {"g":{é}} {h`)
	assert.Equal(t, []Hole{{"a", ""}, {"b-2", "x"}, {"é", ""}}, got.Holes)
	assert.Equal(t, `*{*} {} { c } {3} {d.} {e:f} {"g":*} {h`, got.With("*"))
}

func TestCmdTakesOnlyPlainValues(t *testing.T) {
	for value, ok := range map[string]bool{`C:\Users\Zoë\a-1.txt`: true, "a b": false, "%PATH%": false, "a&b": false, `"`: false} {
		_, err := inCmd(value)
		assert.Equal(t, ok, err == nil, value)
	}
}

func FuzzFill(f *testing.F) {
	f.Add(`{"a": ["{x}", {y}]}`, `"\`)
	f.Add("echo \"$(cat <<E\n{x}\nE\n)\" `{y}` $(({z})) # '", "a\nb")
	f.Add("put({x}, {y})", "a/..?#%")
	f.Fuzz(func(t *testing.T, written, value string) {
		text := split(written)
		require.Equal(t, lex.Canonical(written), lex.Canonical(text.Join(func(i int) string { return text.Holes[i].String() })))
		fill := func(t Template) (string, error) { return t.Fill(func(int) string { return value }) }

		if line, err := fill(Line(text)); err == nil {
			require.Equal(t, strings.Count(written, "\n"), strings.Count(line, "\n"))
		}
		if command, err := Shell(text); err == nil {
			_, err = fill(command)
			require.True(t, err == nil || strings.Contains(written, "$((") || strings.Contains(value, "\x00") || !command.variables, err)
		}

		target, _ := fill(URL(split("/a b/{x}?q={x}")))
		parsed, err := url.Parse("http://host" + target)
		require.NoError(t, err)
		require.Equal(t, []string{"/a b/" + value, value}, []string{parsed.Path, parsed.Query().Get("q")})
		require.Equal(t, 2, strings.Count(parsed.EscapedPath(), "/"))

		body, _ := fill(JSON(split(`["{x}", {x}]`)))
		require.True(t, json.Valid([]byte(body)), body)
		var items []json.RawMessage
		var first string
		require.NoError(t, json.Unmarshal([]byte(body), &items))
		require.NoError(t, json.Unmarshal(items[0], &first))
		require.True(t, len(items) == 2 && (first == value || !utf8.ValidString(value)), body)
	})
}
