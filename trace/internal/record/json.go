package record

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/fault"
	"github.com/barsat/barsat/internal/text/jsonwalk"
	"github.com/barsat/barsat/internal/text/source"
)

// betweenObjects may stand around records: an array's punctuation, the mark of a
// joined file, or the separator of RFC 7464.
const betweenObjects = " \t[],\x1e" + string(source.BOM)

// A jsonParser finds objects, one a line as a rule. They may also share a line,
// go over several, stand in an array, or follow a prefix such as Docker's.
type jsonParser struct {
	lines    *lines
	paths    *path
	prefixed bool // the first object follows a prefix, so a line may also have none

	line   source.Line // the one being read
	offset int         // of what is left of it
	object string      // the last record

	triedUpTo int // a broken object has read ahead to this line, so no other need
	brokenAt  int // the column of the last object, from 1, while its remains may follow
}

func newJSONParser(in *lines, fields []Field, prefixed bool) *jsonParser {
	return &jsonParser{lines: in, paths: newPaths(fields), prefixed: prefixed}
}

func startsJSON(text string) bool {
	return startsObject(strings.TrimLeft(text, betweenObjects)) || strings.TrimSpace(text) == "["
}

func startsObject(text string) bool {
	inside, ok := strings.CutPrefix(text, "{")
	inside = strings.TrimLeft(inside, " \t")
	return ok && (inside == "" || inside[0] == '"' || inside[0] == '}')
}

// prefixLength returns the offset of what may be the first object in a line, or -1.
func prefixLength(text string) int {
	for at := range len(text) {
		if text[at] == '{' && startsObject(text[at:]) {
			return at
		}
	}
	return -1
}

// hasPrefixedJSON reports whether an object with a wanted field starts in a line.
func (p *jsonParser) hasPrefixedJSON(line source.Line) bool {
	at := prefixLength(line.Text)
	if at < 0 {
		return false
	}
	r := newRecord(p.paths.fields)
	object := line.Text[at:]
	if _, err := p.paths.pick(&r, object); isCutShort(err, object) {
		more := p.readAhead(object, line.Number)
		p.lines.unread(more...)
		_, _ = p.paths.pick(&r, joined(object, more))
	}
	return !allEmpty(r.Values)
}

func (p *jsonParser) next(r *Record) error {
	found, err := p.findObject()
	r.Line = p.line.Number
	p.object = ""
	if !found {
		return err
	}
	return p.readObject(r)
}

// findObject moves to where the next object starts. It returns false, and no
// error, for a line of plain text among prefixed objects.
func (p *jsonParser) findObject() (bool, error) {
	for {
		isWholeLine := p.offset == 0
		rest := p.line.Text[p.offset:]
		if !strings.HasPrefix(rest, "{") {
			rest = strings.TrimLeft(rest, betweenObjects)
		}
		if rest == "" {
			if err := p.nextLine(); err != nil {
				return false, err
			}
			continue
		}
		at := 0
		if p.prefixed || rest[0] != '{' {
			at = prefixLength(rest)
		}
		// Among bare objects, quotes before one are the remains of a torn record.
		if at >= 0 && (p.prefixed || !strings.Contains(rest[:at], `"`)) {
			p.offset = len(p.line.Text) - len(rest) + at
			return true, nil
		}
		p.offset = len(p.line.Text)
		switch {
		case !p.prefixed:
			return false, malformed(p.line.Number, "this is no JSON object, and the other lines are")
		case isWholeLine:
			return false, nil
		}
	}
}

func (p *jsonParser) nextLine() error {
	for {
		line, err := p.lines.entry()
		if err != nil {
			return err
		}
		if p.brokenAt == 0 || !continuesObject(line.Text, p.brokenAt) {
			p.line, p.offset, p.brokenAt = line, 0, 0
			return nil
		}
	}
}

// continuesObject reports whether a line looks like a part of an object whose brace is in a column.
func continuesObject(text string, column int) bool {
	rest := strings.TrimLeft(text, " \t")
	if rest == "" || len(text)-len(rest) >= column {
		return true
	}
	return strings.IndexByte(`"}],`, rest[0]) >= 0 && !startsJSON(rest)
}

func (p *jsonParser) readObject(r *Record) error {
	text := p.line.Text[p.offset:]
	size, err := p.paths.pick(r, text)
	var more []source.Line
	if isCutShort(err, text) {
		more = p.readAhead(text, p.line.Number)
		if p.prefixed && strings.TrimSpace(text) == "{" && len(more) <= 1 && !startsKey(joined("", more)) {
			p.lines.unread(more...) // it is plain text that ends in a brace
			p.offset = len(p.line.Text)
			return nil
		}
		text = joined(text, more)
		r.clear()
		size, err = p.paths.pick(r, text)
	}
	if err != nil {
		return p.skipBroken(r, more)
	}
	p.object = text[:size]
	if len(more) > 0 {
		p.line = more[len(more)-1]
	}
	p.offset = len(p.line.Text) - len(text[size:])
	return nil
}

// skipBroken reports an object that is no JSON. Of the lines that were read ahead,
// it gives back those that are records of their own.
func (p *jsonParser) skipBroken(r *Record, more []source.Line) error {
	start := p.offset
	p.offset = len(p.line.Text)
	p.brokenAt = 1 + start
	if end := slices.IndexFunc(more, func(l source.Line) bool { return !continuesObject(l.Text, p.brokenAt) }); end >= 0 {
		p.lines.unread(more[end:]...)
		more = more[:end]
	}
	text := joined(p.line.Text, more)
	_, err := p.paths.pick(r, text[start:])
	broken, ok := errors.AsType[*source.Error](err)
	if !ok {
		return malformed(p.line.Number, "%v", err)
	}
	broken.Offset += start
	return fault.LocateIn(broken, text, "", p.line.Number)
}

// startsKey allows for a prefix on each line of an object, which is then reported as broken.
func startsKey(text string) bool { return strings.Contains(text, `":`) && prefixLength(text) < 0 }

func isCutShort(err error, text string) bool {
	if err == nil {
		return false
	}
	broken, ok := errors.AsType[*source.Error](err)
	return ok && broken.Offset == len(text)
}

// readAhead returns the lines after an object's first, up to the one in which it
// ends or stops being JSON. So a torn record holds up only the line after it.
func (p *jsonParser) readAhead(start string, line int) []source.Line {
	if line < p.triedUpTo {
		return nil
	}
	f := lineFeed{lines: p.lines, rest: start + "\n"}
	jsonwalk.Drain(&f)
	p.triedUpTo = line + len(f.taken)
	return f.taken
}

// A lineFeed is a reader that takes a line only when it is asked for more.
type lineFeed struct {
	lines *lines
	rest  string
	taken []source.Line
	bytes int
}

func (f *lineFeed) Read(p []byte) (int, error) {
	if f.rest == "" {
		if len(f.taken) == maxRecordLines || f.bytes > f.lines.maxBytes {
			return 0, io.EOF
		}
		line, err := f.lines.raw()
		if err != nil {
			return 0, io.EOF // the error sticks, for the next record
		}
		f.taken = append(f.taken, line)
		f.bytes += len(line.Text)
		f.rest = line.Text + "\n"
	}
	n := copy(p, f.rest)
	f.rest = f.rest[n:]
	return n, nil
}

func joined(first string, more []source.Line) string {
	texts := []string{first}
	for _, line := range more {
		texts = append(texts, line.Text)
	}
	return strings.Join(texts, "\n")
}

func (p *jsonParser) names() []string { return jsonNames(p.object) }
