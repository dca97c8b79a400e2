package record

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// Zeek's logs, and those in W3C's extended format, name their columns in a line
// that starts with #, and may do so again at any time.

// directives holds what such lines have said.
type directives struct {
	names, types []string
	isZeek       bool

	separator, setSeparator, empty, unset string // Zeek's
}

func newDirectives() *directives {
	return &directives{separator: "\t", setSeparator: ",", empty: "(empty)", unset: "-"}
}

const w3cFields = "#Fields:"

// read takes in a line that starts with #, and reports whether it names the columns.
func (d *directives) read(text string) bool {
	text = strings.TrimRight(text, " ")
	if separator, ok := strings.CutPrefix(text, "#separator "); ok {
		d.separator = cmp.Or(unescapeZeek(separator), d.separator)
	}
	if len(text) > len(w3cFields) && strings.EqualFold(text[:len(w3cFields)], w3cFields) {
		// Microsoft Exchange puts commas between them.
		d.names = nil
		for name := range strings.FieldsFuncSeq(text[len(w3cFields):], func(r rune) bool { return unicode.IsSpace(r) || r == ',' }) {
			if len(d.names) < maxColumns {
				d.names = append(d.names, clean(name))
			}
		}
		d.isZeek = false
		return true
	}
	// The line that says #separator may have been cut off.
	if rest, ok := strings.CutPrefix(text, "#fields"); ok && !strings.HasPrefix(rest, d.separator) && strings.IndexAny(rest, delimiters) == 0 {
		d.separator = rest[:1]
	}
	keyword, value, _ := strings.Cut(text, d.separator)
	switch keyword {
	case "#set_separator":
		d.setSeparator = cmp.Or(value, d.setSeparator)
	case "#empty_field":
		d.empty = value
	case "#unset_field":
		d.unset = value
	case "#types":
		d.types = strings.SplitN(value, d.separator, maxColumns)
	case "#fields":
		d.names = strings.SplitN(clean(value), d.separator, maxColumns)
		d.types = nil
		d.isZeek = true
		return true
	}
	return false
}

// A directiveParser reads the rows below such lines.
type directiveParser struct {
	*directives
	lines   *lines
	fields  []Field
	columns []int // of each field, or -1
}

func newDirectiveParser(in *lines, fields []Field, d *directives, line int) (*directiveParser, error) {
	p := &directiveParser{directives: d, lines: in, fields: fields}
	return p, p.findColumns(line)
}

func (p *directiveParser) findColumns(line int) (err error) {
	p.columns, err = header{names: p.directives.names}.columns(p.fields, line)
	return err
}

func (p *directiveParser) next(r *Record) error {
	line, err := p.lines.next()
	for ; err == nil && strings.HasPrefix(line.Text, "#"); line, err = p.lines.next() {
		if p.read(line.Text) {
			if err := p.findColumns(line.Number); err != nil {
				return err
			}
		}
	}
	if err != nil {
		return err
	}
	r.Line = line.Number
	cells := p.split(line.Text)
	if want := len(p.directives.names); len(cells) != want {
		return malformed(line.Number, "the row has %d cells, and the line that names the fields has %d", len(cells), want)
	}
	for field, column := range p.columns {
		switch {
		case column < 0:
		case p.isZeek:
			p.setZeek(r, field, column, cells[column])
		case cells[column] != "-":
			r.Values[field] = cells[column]
		}
	}
	return nil
}

func (p *directiveParser) split(text string) []string {
	if p.isZeek {
		return strings.SplitN(strings.TrimRight(text, " "), p.separator, maxColumns)
	}
	// The format has spaces between cells, but CloudFront writes tabs and Exchange commas.
	var s splitter
	for _, delimiter := range []byte("\t ,") {
		s = splitter{delimiter: delimiter}
		if s.split(strings.TrimSpace(text)) == nil && !s.inQuotes && len(s.cells) == len(p.directives.names) {
			return s.cells
		}
	}
	return strings.Fields(text) // with several spaces in a row, or a quote that is plain text
}

func (p *directiveParser) setZeek(r *Record, field, column int, cell string) {
	if cell == p.unset || cell == p.empty {
		return
	}
	r.Values[field] = unescapeZeek(cell)
	if !p.fields[field].Split || column >= len(p.types) {
		return
	}
	if container, _, _ := strings.Cut(p.types[column], "["); slices.Contains([]string{"set", "vector", "table"}, container) {
		for item := range strings.SplitSeq(cell, p.setSeparator) {
			if item != p.unset && item != p.empty {
				r.addItem(field, unescapeZeek(item))
			}
		}
	}
}

var zeekEscape = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\\\\|\\x[[:xdigit:]]{2}`) })

func unescapeZeek(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	return zeekEscape().ReplaceAllStringFunc(text, func(escape string) string {
		b, _, _, _ := strconv.UnquoteChar(escape, 0)
		return string([]byte{byte(b)})
	})
}

func (p *directiveParser) names() []string { return p.directives.names }
