// Package document reads TOML into a tree that keeps the order of its keys, and
// the place of each key and value. Its errors are [*source.Error].
package document

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/internal/text/typo"
)

// maxKeys bounds the work of finding a key that is given twice, which is quadratic.
const maxKeys = 10_000

// A Value is a table, a list or a scalar. A nil *Value stands for a key that is
// left out, and reads as empty.
type Value struct {
	// Key is the value's name in its table. An item has that of its list.
	Key string

	kind      unstable.Kind
	text      string   // of a scalar
	raw       string   // the scalar as it is written
	items     []*Value // of a table or a list
	keyAt, at int
}

// Parse returns the top-level table of a text.
func Parse(text string) (*Value, error) {
	b := builder{text: text}
	root, err := b.document()
	if err != nil {
		return nil, err
	}
	// The builder takes any key twice, and stops in silence at bad syntax.
	if err := toml.Unmarshal([]byte(text), new(map[string]any)); err != nil {
		return nil, explain(err, text)
	}
	return root, nil
}

// A builder makes values of go-toml's nodes.
type builder struct {
	text string
	keys int
}

func (b *builder) document() (*Value, error) {
	root := &Value{kind: unstable.Table}
	table := root
	var parser unstable.Parser
	parser.Reset([]byte(b.text))
	for parser.NextExpression() {
		node := parser.Expression()
		if node.Kind == unstable.KeyValue {
			b.fill(b.reach(table, node), node.Value())
		} else {
			table = b.reach(root, node)
			table.kind = node.Kind
		}
		if b.keys > maxKeys {
			first := node.Key()
			first.Next()
			return nil, source.Errorf(int(first.Node().Raw.Offset), "the file has over %d keys; use fewer inputs", maxKeys)
		}
	}
	return root, nil
}

// reach follows the dotted key of a node from a table, and adds what is missing.
func (b *builder) reach(v *Value, node *unstable.Node) *Value {
	for parts := node.Key(); parts.Next() && b.keys <= maxKeys; {
		key := string(parts.Node().Data)
		i := slices.IndexFunc(v.items, func(item *Value) bool { return item.Key == key })
		if i < 0 {
			i = len(v.items)
			at := int(parts.Node().Raw.Offset)
			v.items = append(v.items, &Value{Key: key, kind: unstable.Table, keyAt: at, at: at})
			b.keys++
		}
		v = v.items[i]
	}
	return v
}

func (b *builder) fill(v *Value, node *unstable.Node) {
	v.kind = node.Kind
	if node.Raw.Length > 0 {
		v.at = int(node.Raw.Offset)
	}
	switch node.Kind {
	case unstable.InlineTable:
		v.kind = unstable.Table
		for pairs := node.Children(); pairs.Next(); {
			b.fill(b.reach(v, pairs.Node()), pairs.Node().Value())
		}
	case unstable.Array:
		for items := node.Children(); items.Next(); {
			item := &Value{Key: v.Key, keyAt: v.keyAt, at: v.at}
			b.fill(item, items.Node())
			v.items = append(v.items, item)
		}
	default:
		v.text = string(node.Data)
		v.raw = b.text[v.at : v.at+int(node.Raw.Length)]
	}
}

// fixes are for the mistakes of syntax that go-toml words with these parts.
var fixes = [][2]string{
	{"U+0060", "delete the ``` lines of Markdown, and put text in ' or \""},
	{"escape", `put text with backslashes in single quotes, as in '\d+'`},
	{"already", "delete one of the two, or rename it"},
	{"new lines", `close the quotes, or put text of several lines in """`},
	{"terminated", "close the quotes"},
	{"expected newline", `write one key on a line, and put text that holds " in single quotes`},
	{"key", `write key = "text", and quote a key that has more than letters, digits, _ and -`},
	{"array", `write a list as ["a", "b"]`},
	{"table", `write a table as [name] on a line of its own, or as {a = "b", c = "d"}`},
	{"", `put text in quotes, as in key = "text"`},
}

// explain gives an error of go-toml its place and a fix.
func explain(err error, text string) error {
	at := 0
	if decoding, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, column := decoding.Position()
		for range line - 1 {
			at += strings.IndexByte(text[at:], '\n') + 1
		}
		at = min(at+column-1, len(text))
	}
	cause := strings.TrimPrefix(err.Error(), "toml: ")
	i := slices.IndexFunc(fixes, func(fix [2]string) bool { return strings.Contains(cause, fix[0]) })
	return source.Errorf(at, "%s; %s", cause, fixes[i][1])
}

// Errorf reports a fault at the value.
func (v *Value) Errorf(format string, args ...any) error { return source.Errorf(v.at, format, args...) }

// KeyErrorf reports a fault at the value's key.
func (v *Value) KeyErrorf(format string, args ...any) error {
	return source.Errorf(v.keyAt, format, args...)
}

// PartErrorf reports a fault at a part of the value's text, or at its start if
// escapes hide that part.
func (v *Value) PartErrorf(part, format string, args ...any) error {
	return source.Errorf(v.at+max(0, strings.Index(v.raw, part)), format, args...)
}

// IsTable reports whether the value is a table.
func (v *Value) IsTable() bool { return v != nil && v.kind == unstable.Table }

// IsList reports whether the value is a list.
func (v *Value) IsList() bool { return v != nil && v.kind == unstable.Array }

// Text returns a string, or an integer as it is written.
func (v *Value) Text() (string, error) {
	if v == nil {
		return "", nil
	}
	if v.kind != unstable.String && v.kind != unstable.Integer {
		return "", v.mismatch("text in quotes")
	}
	return v.text, nil
}

// Int returns an integer from least to most.
func (v *Value) Int(least, most int) (int, error) {
	if v == nil {
		return 0, nil
	}
	n, err := strconv.ParseInt(v.text, 0, 0)
	if v.kind != unstable.Integer || err != nil || int(n) < least || int(n) > most {
		return least, v.mismatch(fmt.Sprintf("a number from %d to %d, with no quotes", least, most))
	}
	return int(n), nil
}

// IsBool reports whether the value is true or false.
func (v *Value) IsBool() bool { return v != nil && v.kind == unstable.Bool }

// Bool returns a boolean.
func (v *Value) Bool() (bool, error) {
	if v != nil && v.kind != unstable.Bool {
		return false, v.mismatch("true or false, with no quotes")
	}
	return v != nil && v.text == "true", nil
}

// Items returns the items of a list. Any other value is a list of one.
func (v *Value) Items() []*Value {
	if v == nil {
		return nil
	}
	if v.IsList() {
		return v.items
	}
	return []*Value{v}
}

// Entries returns the values of a table, in the order of the file.
func (v *Value) Entries() ([]*Value, error) {
	if v == nil {
		return nil, nil
	}
	if !v.IsTable() {
		return nil, v.mismatch(`a table, with entries such as name = "text"`)
	}
	return v.items, nil
}

// Fields returns the values of a table that may have only these keys, in any case.
func (v *Value) Fields(keys ...string) (map[string]*Value, error) {
	entries, err := v.Entries()
	if err != nil {
		return nil, err
	}
	fields := map[string]*Value{}
	for _, entry := range entries {
		key := strings.ToLower(entry.Key)
		if fields[key] != nil {
			return nil, entry.KeyErrorf("%s is given twice; delete one of the two", key)
		}
		if !slices.Contains(keys, key) {
			return nil, entry.KeyErrorf("unknown key %.60q; %s", entry.Key, Suggest(key, keys))
		}
		fields[key] = entry
	}
	return fields, nil
}

// Suggest words the fix for a name that is none of the choices.
func Suggest(name string, choices []string) string {
	if nearest := typo.Nearest(name, choices); nearest != "" {
		return "did you mean " + nearest + "?"
	}
	return "use one of " + strings.Join(choices, ", ")
}

func (v *Value) mismatch(want string) error {
	got := v.raw
	switch v.kind {
	case unstable.Table:
		got = "a table"
	case unstable.ArrayTable:
		got = "a list of tables, which [[ ]] starts"
	case unstable.Array:
		got = "a list"
	}
	return v.Errorf("%.60s must be %s, not %.60s", v.Key, want, got)
}

// Offset returns where the value stands in the text.
func (v *Value) Offset() int { return v.at }
