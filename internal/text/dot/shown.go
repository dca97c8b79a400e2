package dot

import (
	"html"
	"strings"
	"unicode/utf8"
)

// NodeText returns the text that Graphviz shows in a node: its label, or else its ID.
func (g *Graph) NodeText(n Node) string {
	label, ok := n.Lookup(Label)
	if !ok {
		return n.ID.Shown()
	}
	label.Text = substitute(label.Text, "GN", g.Name, n.ID.Text)
	return label.Shown()
}

// EdgeText returns the text that Graphviz shows at an edge, and its offset. That is
// its label or, failing that, one of the labels that are placed after the layout.
func (g *Graph) EdgeText(e Edge) (string, int) {
	for _, key := range [...]Key{Label, XLabel, HeadLabel, TailLabel} {
		label, _ := e.Lookup(key)
		if label.Text == "" {
			continue
		}
		if strings.Contains(label.Text, `\`) {
			tail, head := g.Nodes[e.Tail].ID.Text, g.Nodes[e.Head].ID.Text
			label.Text = substitute(label.Text, "GTHE", g.Name, tail, head, tail+"->"+head)
		}
		return label.Shown(), label.Offset
	}
	return "", e.Offset
}

// maxSubstituted is far beyond what Graphviz can show. Longer labels are left as they
// are, or a short file could stand for gigabytes.
const maxSubstituted = 1 << 20

// substitute puts a name for each escape such as \N. The names are in the order of the letters.
func substitute(text, letters string, names ...string) string {
	var b strings.Builder
	for b.Len() < maxSubstituted {
		at := strings.IndexByte(text, '\\')
		if at < 0 || at == len(text)-1 {
			break
		}
		b.WriteString(text[:at])
		if i := strings.IndexByte(letters, text[at+1]); i >= 0 {
			b.WriteString(names[i])
		} else {
			b.WriteString(text[at : at+2])
		}
		text = text[at+2:]
	}
	return b.String() + text
}

// Shown returns v as Graphviz would show it. It is the inverse of [Text].
func (v Value) Shown() string {
	if v.Form == Angled {
		return strings.ReplaceAll(decodeEntities(stripTags(v.Text)), `\\`, `\`)
	}
	text := decodeEntities(v.Text)
	if !strings.Contains(text, `\`) {
		return text
	}
	var b strings.Builder
	escaped := false
	for _, r := range text {
		switch {
		case escaped && (r == 'n' || r == 'l' || r == 'r'):
			b.WriteByte('\n')
		case escaped || r != '\\':
			b.WriteRune(r)
		}
		escaped = !escaped && r == '\\'
	}
	return b.String()
}

// decodeEntities asks for the semicolon, as Graphviz does and browsers do not.
func decodeEntities(text string) string {
	before, after, ok := strings.Cut(text, "&")
	if !ok {
		return text
	}
	var b strings.Builder
	b.WriteString(before)
	for part := range strings.SplitSeq(after, "&") {
		name, rest, ended := strings.Cut(part, ";")
		decoded := html.UnescapeString("&" + name + ";")
		if ended && utf8.RuneCountInString(decoded) == 1 {
			b.WriteString(decoded + rest)
		} else {
			b.WriteString("&" + part)
		}
	}
	return b.String()
}

// stripTags leaves the text of an HTML label, with a line for each row.
func stripTags(text string) string {
	var b strings.Builder
	for text != "" {
		before, rest, _ := strings.Cut(text, "<")
		tag, after, _ := strings.Cut(rest, ">")
		b.WriteString(before)
		tag = strings.ToLower(tag)
		if strings.HasPrefix(tag, "br") || strings.HasPrefix(tag, "/tr") {
			b.WriteByte('\n')
		}
		text = after
	}
	return b.String()
}
