package record

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

// surveyBytes is how much of a line is looked at for the names of fields.
const surveyBytes = 4 << 10

var htmlStarts = []string{"<!doctype html", "<html", "<head>", "<body"}

var errWebPage = errors.New("this is a web page, not a log; a download may have given a sign-in or error page in its place")

func startsXML(in *bufio.Reader, o Options) bool {
	if o.OnlyXES {
		return opensWith(in, "<") // no step does
	}
	return opensWith(in, "<?", "<!", "<log", "<xes:")
}

// opensWith reports whether a text has one of some starts, in any case, after white
// space. It waits for no byte after the first that tells.
func opensWith(in *bufio.Reader, starts ...string) bool {
	for n := 1; ; n++ {
		head, err := in.Peek(n)
		if err != nil || n > surveyBytes {
			return false
		}
		text := strings.ToLower(strings.TrimLeft(string(head), " \t\r\n"))
		if slices.Contains(starts, text) {
			return true
		}
		if !slices.ContainsFunc(starts, func(start string) bool { return strings.HasPrefix(start, text) }) {
			return false
		}
	}
}

// detect reads up to the first line that shows the format: a JSON object, a wanted
// key with its =, or a header with the key fields. So titles and banners do no
// harm, and the answer does not depend on how much of a pipe has arrived.
func (r *Reader) detect(in *lines, o Options) error {
	allows := func(f Format) bool { return o.Format == Detect || o.Format == f }
	isWanted := func(key string) bool { return indexOf(o.Fields, key) >= 0 }
	directives, prefixed := newDirectives(), newJSONParser(in, o.Fields, true)
	var before []source.Line
	for keptBytes := 0; ; {
		line, err := in.next()
		if _, ok := errors.AsType[*nf.SyntaxError](err); ok {
			line.Text = "\x00" // for a parser to report
		} else if err != nil {
			return r.giveUp(in, before, err)
		}
		header, isHeader := findHeader(line.Text, o.Fields)
		switch {
		case allows(CSV) && isComment(line.Text) && directives.read(line.Text):
			r.Format = CSV
			r.parser, err = newDirectiveParser(in, o.Fields, directives, line.Number)
			r.survey(directives.names)
			return err
		case allows(CSV) && isHeader:
			r.Format = CSV
			r.parser, err = newCSVParser(in, o.Fields, header, line.Number, &r.doubts)
			r.survey(header.names)
			return err
		case isComment(line.Text):
			continue
		case o.OnlyXES:
			return r.withoutFields(in, line)
		case allows(JSON) && startsJSON(line.Text):
			r.Format = JSON
			r.parser = newJSONParser(in, o.Fields, false)
		case o.Format == Logfmt || allows(Logfmt) && slices.ContainsFunc(logfmtKeys(line.Text), isWanted):
			r.Format = Logfmt
			r.parser = &logfmtParser{lines: in, fields: o.Fields}
		case allows(JSON) && prefixed.hasPrefixedJSON(line):
			r.Format = JSON
			r.parser = newJSONParser(in, o.Fields, true)
		default:
			r.Skipped++
			if keptBytes += len(line.Text); len(before) < surveyRecords && keptBytes <= o.MaxBytes {
				before = append(before, line)
			}
			continue
		}
		// The parser decides whether the first lines are malformed.
		in.unread(append(before, line)...)
		r.Skipped -= len(before)
		return nil
	}
}

// giveUp leaves a reader with no records, and the fields that the log seems to have.
func (r *Reader) giveUp(in *lines, before []source.Line, err error) error {
	r.Format = Text
	r.parser = lineParser{in}
	if len(before) > 0 {
		// A header is the first of the rows with the most cells.
		best := slices.MaxFunc(before, func(a, b source.Line) int { return len(guessFields(a.Text)) - len(guessFields(b.Text)) })
		r.survey(guessFields(best.Text))
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// withoutFields reads lines as they stand. If the first seems to have fields, it notes them.
func (r *Reader) withoutFields(in *lines, first source.Line) error {
	r.Format = Lines
	r.parser = lineParser{in}
	in.unread(first)
	if !startsJSON(first.Text) {
		if !strings.Contains(first.Text, "; ") && !strings.Contains(first.Text, `("`) { // as in steps
			r.survey(guessFields(first.Text))
		}
		return nil
	}
	r.Format = JSON
	r.parser = newJSONParser(in, nil, false)
	return nil
}

// guessFields returns the fields of a line that looks like logfmt, JSON or a header.
func guessFields(text string) []string {
	text = text[:min(len(text), surveyBytes)]
	if keys := logfmtKeys(text); len(keys) > 1 {
		return keys
	}
	if at := prefixLength(text); at >= 0 && !strings.Contains(text[at:], "} / ") { // that is a step's value
		return jsonNames(text[at:])
	}
	var most []string
	for _, delimiter := range []byte(delimiters) {
		if names := splitHeader(text, delimiter); len(names) > max(len(most), 1) {
			most = names
		}
	}
	if slices.ContainsFunc(most, isNoColumnName) {
		return nil
	}
	return most
}

// isNoColumnName tells a header from a sentence or a step that has commas in it.
func isNoColumnName(cell string) bool {
	const mostSpaces = 3
	return strings.ContainsAny(cell, "(/") || strings.Count(cell, " ") > mostSpaces
}
