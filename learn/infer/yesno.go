package infer

import (
	"errors"
	"strings"

	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

const onlyWords = "only words can be inferred from"

// withoutTornLine drops the last line of a journal if it has no end. A crash may have cut it
// short, even within a character, and a part of a word is another word.
func (r *sampleReader) withoutTornLine(raw string) string {
	const magic = "barsat journal"
	start := source.TrimBOM(raw)
	end := strings.LastIndexByte(raw, '\n') + 1
	if !strings.EqualFold(start[:min(len(start), len(magic))], magic) || end == 0 || strings.TrimSpace(raw[end:]) == "" {
		return raw
	}
	r.warn(strings.Count(raw, "\n")+1, "this last line of the journal has no end, so it may be torn, and is left out")
	return raw[:end]
}

// readLabelled reads lines of yes and no, and the other lines that a journal has.
func (r *sampleReader) readLabelled(text string) error {
	notation := r.options.Notation
	for l := range sampleLines(text) {
		field, offset := l.field()
		var err error
		switch strings.ToLower(field) {
		case "yes":
			err = r.readWord(l, notation, true)
		case "no":
			err = r.readWord(l, notation, false)
		case "barsat":
			notation = nf.Spaced
			err = readJournalHeader(l)
		case "kind":
			err = readJournalKind(l)
		case "command":
		default:
			err = unexpected(field, offset, "yes or no, then a space and a word")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *sampleReader) readWord(l *sampleLine, notation nf.Notation, yes bool) error {
	text := l.Text[l.Pos:]
	x, err := notation.Parse(nf.Word, text)
	if err == nil {
		return r.add(x, yes, l)
	}
	fault, ok := errors.AsType[*nf.SyntaxError](err)
	if !ok {
		return err
	}
	kind := nf.KindOf(text)
	if kind != nf.Word {
		if _, err := notation.Parse(kind, text); err == nil {
			l.More()
			return l.Errorf("this is a %v, and %s; a name with punctuation goes in double quotes", kind, onlyWords)
		}
	}
	return &source.Error{Offset: l.Pos + source.Offset(text, fault.Column), Cause: fault.Cause, Option: string(fault.Option)}
}

func readJournalHeader(l *sampleLine) error {
	field, offset := l.field()
	if !strings.EqualFold(field, "journal") {
		return unexpected(field, offset, `"barsat journal 1"`)
	}
	version, offset := l.field()
	if version != "1" {
		return source.Errorf(offset, "this journal has format %.20q; only format 1 holds answers of yes and no", version)
	}
	return nil
}

func readJournalKind(l *sampleLine) error {
	kind, offset := l.field()
	if !strings.EqualFold(kind, nf.Word.String()) {
		return source.Errorf(offset, "these inputs are of kind %.20q, and %s", kind, onlyWords)
	}
	return nil
}
