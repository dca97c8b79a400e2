package dot_test

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/internal/testkit/sample"
	"github.com/barsat/barsat/internal/text/dot"
	"github.com/barsat/barsat/internal/text/source"
)

func unlimited(dot.Size) error { return nil }

func parse(t *testing.T, text string) *dot.Graph {
	t.Helper()
	g, err := dot.Parse(text, unlimited)
	require.NoError(t, err, text)
	return g
}

// graphviz returns what one of Graphviz's programs prints.
func graphviz(t *testing.T, stdin, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program, "is not on PATH")
	}
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stdin = strings.NewReader(stdin)
	out, err := cmd.Output()
	require.NoError(t, err)
	return string(out)
}

// A drawer writes random statements that are heavy in scopes, defaults and keys.
type drawer struct{ *rand.Rand }

func (d drawer) oneOf(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d drawer) node() string {
	return d.oneOf("a", `"a"`, "b", "c:n", `d:"p":sw`, "-1", ".5", `"e" + "f"`, "ef", `"x\"y"`, `"x\\"`, "é")
}

func (d drawer) attributes(keys ...string) string {
	var text string
	for range d.IntN(3) {
		text += d.oneOf(keys...) + "=" + d.oneOf("u", "v", `"w"`, `""`, "2", "\"u\\\nv\"") + d.oneOf(",", ";", " ", " ][")
	}
	return "[" + text + "]"
}

func (d drawer) end(depth int) string {
	if depth > 0 && d.IntN(3) == 0 {
		return d.oneOf("", "subgraph ", "subgraph s ", "SubGraph s ", "subgraph t ") + d.body(depth-1)
	}
	if d.IntN(5) == 0 {
		return d.node() + ", " + d.node()
	}
	return d.node()
}

func (d drawer) body(depth int) string {
	text := "{"
	for range d.IntN(3 + 2*depth) {
		switch d.IntN(6) {
		case 0:
			text += "node " + d.attributes("shape", "label")
		case 1:
			text += "EDGE " + d.attributes("style", "label")
		case 2:
			text += d.end(depth) + d.attributes("shape", "label")
		case 3:
			text += d.end(depth) + "->" + d.end(depth) + " -> " + d.end(depth) + d.attributes("label")
		default:
			text += d.end(depth) + " -> " + d.end(depth) + d.oneOf("", "[key=k]", "[key=l]") + d.attributes("label", "style")
		}
		text += d.oneOf(";", "\n", " /* } */ ", " // ;\n", "\n# ]\n")
	}
	return text + "}"
}

func TestParseAgreesWithGraphviz(t *testing.T) {
	const list = `
		N { printf("%s|%s|%s\n", $.name, aget($, "label"), aget($, "shape")) }
		E { printf("%s>%s|%s|%s\n", $.tail.name, $.head.name, aget($, "label"), aget($, "style")) }
		END_G { printf("end\n") }`
	var texts []string
	for seed := range 500 {
		d := drawer{sample.Rand(seed)}
		text := "digraph " + d.body(2)
		if seed%3 == 0 { // keys in a strict graph are beyond what Graphviz defines
			text = "strict " + strings.ReplaceAll(text, "key=", "color=")
		}
		texts = append(texts, text)
	}
	lists := strings.Split(graphviz(t, strings.Join(texts, "\n"), "gvpr", "-q", list), "end\n")
	require.Len(t, lists, len(texts)+1)
	for i, text := range texts {
		g := parse(t, text)
		var got []string
		for _, n := range g.Nodes {
			got = append(got, fmt.Sprintf("%s|%s|%s\n", n.ID.Text, n.Get(dot.Label), n.Get(dot.Shape)))
		}
		for _, e := range g.Edges {
			got = append(got, fmt.Sprintf("%s>%s|%s|%s\n", g.Nodes[e.Tail].ID.Text, g.Nodes[e.Head].ID.Text, e.Get(dot.Label), e.Get(dot.Style)))
		}
		slices.Sort(got)
		require.Equal(t, slices.Sorted(strings.Lines(lists[i])), got, text)
	}
}

// drawn returns the lines of text that Graphviz draws at the one edge of each graph.
func drawn(t *testing.T, graphs []string) []string {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(graphviz(t, strings.Join(graphs, "\n"), "dot", "-Tjson")))
	var texts []string
	for {
		var graph struct {
			Edges []struct {
				Label []struct{ Text string } `json:"_ldraw_"`
			}
		}
		err := decoder.Decode(&graph)
		if errors.Is(err, io.EOF) {
			return texts
		}
		require.NoError(t, err)
		var text string
		for _, operation := range graph.Edges[0].Label {
			text += operation.Text
		}
		texts = append(texts, text)
	}
}

var awkward = []string{
	"a", "é", "|", "&", ";", "&amp;", "&lt;", "&#92;", "&epsilon;", "&no;", "->", "label", "doublecircle", "__start0", "{", "]",
	`\\`, `\"`, `\|`, `\q`, `\n`, `\l`, `\N`, `\G`, `\T`, `\H`, `\E`,
}

func randomText(seed int) string {
	d := drawer{sample.Rand(seed)}
	return "x" + d.oneOf(awkward...) + d.oneOf(awkward...) + d.oneOf(awkward...)
}

func TestEdgeTextIsWhatGraphvizDraws(t *testing.T) {
	var graphs, want []string
	for seed := range 300 {
		graphs = append(graphs, `digraph g { p -> q [label="`+randomText(seed)+`"] }`)
		g := parse(t, graphs[seed])
		text, _ := g.EdgeText(g.Edges[0])
		want = append(want, strings.ReplaceAll(text, "\n", ""))
	}
	assert.Equal(t, want, drawn(t, graphs))
}

func write(body func(*dot.Writer)) string {
	var text strings.Builder
	out := bufio.NewWriter(&text)
	w := dot.NewWriter(out, "g")
	body(w)
	w.End()
	out.Flush()
	return text.String()
}

func TestTextStaysText(t *testing.T) {
	var graphs, want []string
	for seed := range 300 {
		text := randomText(seed)
		graphs = append(graphs, write(func(w *dot.Writer) {
			w.Graph(dot.Text("note", text))
			w.Node("p", dot.Text("label", text))
			w.Edge("p", "q", dot.Text("label", text))
		}))
		want = append(want, text)
		g := parse(t, graphs[seed])
		onEdge, _ := g.EdgeText(g.Edges[0])
		assert.Equal(t, []string{text, text, text}, []string{g.Attrs["note"].Shown(), g.NodeText(g.Nodes[0]), onEdge})
	}
	assert.Equal(t, want, drawn(t, graphs))
}

func TestLongTextIsFolded(t *testing.T) {
	for _, text := range []string{strings.Repeat("é", 20_000), strings.Repeat(`\`, 20_000), "a" + strings.Repeat(`\`, 20_000)} {
		written := write(func(w *dot.Writer) { w.Graph(dot.Text("note", text)) })
		assert.Equal(t, text, parse(t, written).Attrs["note"].Shown())
		assert.Contains(t, graphviz(t, written, "dot", "-Tcanon"), "note=")
	}
}

func TestIDsAreDistinctIdentifiers(t *testing.T) {
	ids := dot.IDs([]string{"0", "s0", "Node", "é", "p_1", "", "__start0", "doublecircle"})
	assert.Equal(t, []dot.ID{"s0_", "s0", "s2", "s3", "p_1", "s5", "s6", "s7"}, ids)
	assert.Regexp(t, `width="0"`, write(func(w *dot.Writer) { w.StartArrows(ids...) }))
}

func TestConfusable(t *testing.T) {
	labels := []string{"1", "01", "{1}", "007", "a", "{a}", "{b}", "²", "00", "0"}
	assert.Equal(t, []bool{false, true, true, false, false, true, false, true, true, false}, dot.Confusable(labels))
}

func TestLayoutSize(t *testing.T) {
	for body, want := range map[string]int{
		"a -> b -> c -> d; b -> b":         3,
		"a -> b -> c -> d -> a":            8,
		"a -> d; a -> b -> c -> d; c -> a": 11,
	} {
		assert.Equal(t, want, parse(t, "digraph {"+body+"}").LayoutSize(), body)
	}
}

func FuzzParse(f *testing.F) {
	for seed := range 10 {
		f.Add("digraph " + drawer{sample.Rand(seed)}.body(2))
	}
	errLarge := errors.New("too large")
	f.Fuzz(func(t *testing.T, text string) {
		g, err := dot.Parse(text, func(s dot.Size) error {
			if s.Links+s.Depth > 10_000 {
				return errLarge
			}
			return nil
		})
		if fault, ok := errors.AsType[*source.Error](err); ok {
			require.LessOrEqual(t, fault.Offset, len(text))
			return
		}
		if err != nil {
			require.ErrorIs(t, err, errLarge)
			return
		}
		for _, e := range g.Edges {
			_, at := g.EdgeText(e)
			require.Less(t, at, len(text))
		}
		require.GreaterOrEqual(t, g.LayoutSize(), 0)
	})
}
