package infer

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/barsat/barsat/internal/text/source"
	"github.com/barsat/barsat/nf"
)

const abbadingoHeader = "Abbadingo's header: the number of words, then the size of the alphabet"

// An abbadingoReader reads the format of the Abbadingo One competition: a header, and then
// a line "label length symbol…" for each word.
type abbadingoReader struct {
	*sampleReader
	labels []nf.Label // of the word at hand

	// The first lines with what is left out, or 0.
	unlabelledAt, dataAt int
	unlabelled           int
}

func (r *sampleReader) readAbbadingo(text string) error {
	a := abbadingoReader{sampleReader: r}
	const noHeader = -1
	declared := noHeader
	headerOffset, words := 0, 0
	for l := range sampleLines(text) {
		var err error
		if declared == noHeader {
			headerOffset = l.Pos
			declared, err = readHeader(l)
		} else {
			words++
			err = a.readLine(l)
		}
		if err != nil {
			return err
		}
	}
	if words != declared {
		return source.Errorf(headerOffset, "the header gives the number of words as %d, but the file has %d; if none is lost, mend the header", declared, words)
	}
	if a.unlabelled > 0 {
		r.warn(a.unlabelledAt, "words with the label -1 say nothing, and are left out: %d in all", a.unlabelled)
	}
	if a.dataAt > 0 {
		r.warn(a.dataAt, "what follows : or / in a symbol is data for FlexFringe, and is left out")
	}
	return nil
}

func readHeader(l *sampleLine) (words int, err error) {
	words, err = readCount(l, abbadingoHeader)
	if err != nil {
		return 0, err
	}
	if _, err := readCount(l, abbadingoHeader); err != nil {
		return 0, err
	}
	if l.More() {
		return 0, l.Errorf("this first line has more than two fields; it must be %s", abbadingoHeader)
	}
	return words, nil
}

func readCount(l *sampleLine, what string) (int, error) {
	field, offset := l.field()
	count, err := strconv.Atoi(withoutData(field))
	if err != nil || count < 0 {
		return 0, unexpected(field, offset, what)
	}
	return count, nil
}

// withoutData cuts off what FlexFringe adds to a number or a symbol: ":attributes" and "/data".
func withoutData(field string) string {
	end := strings.IndexAny(field, ":/")
	if end >= 0 {
		return field[:end]
	}
	return field
}

func (a *abbadingoReader) readLine(l *sampleLine) error {
	label, labelOffset := l.field()
	if label != "1" && label != "0" && label != "-1" {
		return unexpected(label, labelOffset, "a label: 1 for yes, 0 for no, or -1 for neither")
	}
	l.More()
	lengthOffset := l.Pos
	length, err := readCount(l, "the word's length")
	if err != nil {
		return err
	}
	if err := checkSize(0, length); err != nil {
		return err
	}
	symbols, err := a.readSymbols(l, length)
	if err != nil {
		return err
	}
	if symbols != length {
		return source.Errorf(lengthOffset, "the length is given as %d, but the word's is %d", length, symbols)
	}
	if label == "-1" {
		a.unlabelled++
		a.unlabelledAt = cmp.Or(a.unlabelledAt, l.number)
		return nil
	}
	x, err := nf.New(nf.Word, a.labels, 0)
	if err != nil {
		return err
	}
	return a.add(x, label == "1", l)
}

// readSymbols counts the symbols of a line, and keeps no more than its length says.
func (a *abbadingoReader) readSymbols(l *sampleLine, length int) (count int, err error) {
	a.labels = a.labels[:0]
	for ; l.More(); count++ {
		field, offset := l.field()
		symbol := withoutData(field)
		if symbol != field {
			a.dataAt = cmp.Or(a.dataAt, l.number)
		}
		name, bar := strings.CutPrefix(symbol, "|")
		_, disguised := source.FindLookAlike(name)
		if disguised || name == "" {
			return 0, unexpected(field, offset, "a symbol")
		}
		if count < length {
			a.labels = append(a.labels, nf.Label{Letter: nf.Letter{Name: name, Bar: bar}})
		}
	}
	return count, nil
}
