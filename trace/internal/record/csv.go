package record

import (
	"errors"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// delimiters are those that spreadsheets and databases put between cells.
const delimiters = ",;\t|"

// A header is the row that names the columns.
type header struct {
	delimiter byte
	names     []string
}

// findHeader reports whether a line names all the key fields. The delimiter is
// the one that shows the most wanted fields.
func findHeader(text string, fields []Field) (best header, ok bool) {
	most := 0
	for _, delimiter := range []byte(delimiters) {
		h := header{delimiter, splitHeader(text, delimiter)}
		if n := h.matches(fields); n > most || n == most && len(h.names) > len(best.names) {
			best = h
			most = n
		}
	}
	return best, most > 0
}

func splitHeader(text string, delimiter byte) []string {
	s := splitter{delimiter: delimiter}
	if s.split(text) != nil || s.inQuotes {
		return nil
	}
	for i, name := range s.cells {
		s.cells[i] = clean(name)
	}
	return s.cells
}

// matches counts the wanted fields in h. It is 0 if a key field is not among them.
func (h header) matches(fields []Field) int {
	n := 0
	for _, f := range fields {
		if h.column(f.Name) >= 0 {
			n++
		} else if f.Key {
			return 0
		}
	}
	return n
}

// column returns the index of a field, or -1. Case counts only to choose between columns.
func (h header) column(name string) int {
	if i := slices.Index(h.names, name); i >= 0 {
		return i
	}
	return slices.IndexFunc(h.names, func(other string) bool { return strings.EqualFold(other, name) })
}

// columns returns the index of each field, or -1. The line is that of the header.
func (h header) columns(fields []Field, line int) ([]int, error) {
	var columns []int
	for _, f := range fields {
		column := h.column(f.Name)
		if column >= 0 && slices.Contains(h.names[column+1:], h.names[column]) {
			return nil, stopAt(line, errors.New("two columns are named "+f.Name+"; rename one"))
		}
		columns = append(columns, column)
	}
	return columns, nil
}

// A csvParser reads the rows below a header. It does not use encoding/csv, which
// cannot go back to the rows that an unclosed quote has swallowed.
type csvParser struct {
	lines   *lines
	fields  []Field
	doubts  *doubts
	header  header // if the caller named the columns, it has no delimiter until a row fits
	columns []int  // of each field, or -1
	least   int    // the cells that a row needs
	row     splitter
}

func newCSVParser(in *lines, fields []Field, h header, line int, d *doubts) (*csvParser, error) {
	p := &csvParser{lines: in, fields: fields, doubts: d}
	return p, p.setHeader(h, line)
}

func (p *csvParser) setHeader(h header, line int) (err error) {
	p.header = h
	p.row = splitter{delimiter: h.delimiter}
	p.columns, err = h.columns(p.fields, line)
	p.least = 0
	for i, column := range p.columns {
		if p.fields[i].Required {
			p.least = max(p.least, column+1)
		}
	}
	return err
}

// findDelimiter takes the first that cuts a row into the columns. Until one does,
// a row is read with the one that gives the most cells.
func (p *csvParser) findDelimiter(text string) {
	most := -1
	p.row.delimiter = delimiters[0]
	for _, delimiter := range []byte(delimiters) {
		s := splitter{delimiter: delimiter}
		if s.split(text) != nil {
			continue
		}
		cells := len(s.cells)
		if s.inQuotes {
			cells++
		}
		if cells == len(p.header.names) && !isComment(text) {
			p.header.delimiter, p.row.delimiter = delimiter, delimiter
			return
		}
		if cells > most {
			most, p.row.delimiter = cells, delimiter
		}
	}
}

func (p *csvParser) next(r *Record) error {
	for {
		line, err := p.lines.next()
		if err != nil {
			return err
		}
		if p.mayBeHeader(line.Text) {
			// Joined files repeat the header, perhaps with other columns.
			if h, ok := findHeader(line.Text, p.fields); ok && h.replaces(p.header, p.fields) {
				if err := p.setHeader(h, line.Number); err != nil {
					return err
				}
				continue
			}
		}
		if p.header.delimiter == 0 {
			p.findDelimiter(line.Text)
		}
		cells, err := p.readRow(line)
		isNote := isComment(line.Text) && (err != nil || len(cells) < len(p.header.names)) || strings.HasPrefix(line.Text, "sep=")
		switch {
		case isNote, err == nil && allEmpty(cells):
			continue
		case err != nil:
			return err
		case len(cells) < p.least:
			return malformed(line.Number, "the row has %s for %d columns", message.Count(len(cells), "cell"), len(p.header.names))
		}
		r.Line = line.Number
		for i, column := range p.columns {
			if 0 <= column && column < len(cells) {
				r.Values[i] = cells[column]
			}
		}
		return nil
	}
}

// mayBeHeader is a quick test: a row seldom holds the names of the columns that are read.
func (p *csvParser) mayBeHeader(text string) bool {
	for i, column := range p.columns {
		if column >= 0 && p.fields[i].Required && !strings.Contains(text, p.header.names[column]) {
			return false
		}
	}
	return true
}

// replaces reports whether h is another header, and not a row in which a value
// happens to be a column's name.
func (h header) replaces(old header, fields []Field) bool {
	shared := 0
	for _, name := range old.names {
		if h.column(name) >= 0 {
			shared++
		}
	}
	return 2*shared > len(old.names) && h.matches(fields) >= min(old.matches(fields), 2)
}

// readRow splits the row that starts at a line. If it is malformed, only that line is lost.
func (p *csvParser) readRow(first source.Line) ([]string, error) {
	p.row.reset()
	err := p.row.split(first.Text)
	isWhole := err == nil && !p.row.inQuotes && len(p.row.cells) == len(p.header.names)
	if !isWhole && p.isPlainTSV(first.Text) && (!p.row.inQuotes || p.nextIsPlainTSV()) {
		return plainCells(first.Text), nil
	}
	var more []source.Line
	for size := 0; err == nil && p.row.inQuotes; {
		line, readErr := p.lines.raw()
		if readErr != nil {
			break
		}
		more = append(more, line)
		size += len(line.Text)
		if len(more) == maxRecordLines || size > p.lines.maxBytes || p.overflows() {
			break
		}
		err = p.row.split(line.Text)
	}
	switch {
	case err == nil && !p.row.inQuotes && !p.overflows():
		if len(more) > 0 && !slices.ContainsFunc(more, func(l source.Line) bool { return !p.looksLikeRow(l.Text) }) {
			p.doubts.add(nf.Warning{Line: first.Number, Cause: `a quoted cell goes on over lines that look like rows; if they are, put the cell in quotes and write "" for its own`})
		}
		return p.row.cells, nil
	case p.row.inQuotes || len(more) > 0:
		p.lines.unread(more...)
		if p.isPlainTSV(first.Text) {
			return plainCells(first.Text), nil
		}
		return nil, malformed(first.Number, `a quote is not closed; within quotes, write "" for one`)
	case err != nil:
		return nil, malformed(first.Number, "%v", err)
	}
	return nil, malformed(first.Number, "the row has %d cells for %d columns; put a cell that holds %q in quotes",
		len(p.row.cells), len(p.header.names), p.row.delimiter)
}

// looksLikeRow reports whether a line has a cell for each column, if quotes mean nothing.
func (p *csvParser) looksLikeRow(text string) bool {
	columns := len(p.header.names)
	return columns > 1 && strings.Count(text, string(p.row.delimiter)) == columns-1
}

// isPlainTSV reports whether a line is a row of the kind that databases and scripts
// write, with tabs and no quoting. Spreadsheets quote their cells there as in CSV.
func (p *csvParser) isPlainTSV(text string) bool {
	return p.row.delimiter == '\t' && p.looksLikeRow(text)
}

func (p *csvParser) nextIsPlainTSV() bool {
	line, err := p.lines.raw()
	if err != nil {
		return false
	}
	p.lines.unread(line)
	return p.isPlainTSV(line.Text)
}

func plainCells(text string) []string {
	cells := strings.Split(text, "\t")
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	return cells
}

// overflows reports whether the row has text beyond the last column.
func (p *csvParser) overflows() bool {
	columns := len(p.header.names)
	cells := p.row.cells
	return len(cells) > columns && !allEmpty(cells[columns:]) || len(cells) >= columns && p.row.inQuotes
}

func allEmpty(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" })
}

func (p *csvParser) names() []string { return nil }
