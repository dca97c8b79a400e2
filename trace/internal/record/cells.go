package record

import (
	"errors"
	"strings"
)

// maxColumns is four times what a spreadsheet can have.
const maxColumns = 1 << 16

var (
	errAfterQuote = errors.New(`text follows a closing quote; within quotes, write "" for one`)
	errTooWide    = errors.New("the row has too many cells")
)

// A splitter cuts a row of CSV into cells, a line at a time. Spaces around a cell
// are dropped, unless they are within its quotes.
type splitter struct {
	delimiter byte
	cells     []string
	inQuotes  bool   // the last line ended within a cell
	quoted    []byte // that cell so far
}

func (s *splitter) reset() {
	s.cells = s.cells[:0]
	s.inQuotes = false
}

func (s *splitter) split(text string) error {
	for more := true; more; {
		if len(s.cells) == maxColumns {
			return errTooWide
		}
		if rest, ok := strings.CutPrefix(strings.TrimLeft(text, " "), `"`); ok && !s.inQuotes {
			s.inQuotes = true
			s.quoted = s.quoted[:0]
			text = rest
		}
		wasQuoted := s.inQuotes
		if wasQuoted {
			text = s.readQuoted(text)
		}
		if s.inQuotes {
			return nil
		}
		end := strings.IndexByte(text, s.delimiter)
		more = end >= 0
		if !more {
			end = len(text)
		}
		cell := strings.TrimSpace(text[:end])
		if wasQuoted {
			if cell != "" {
				return errAfterQuote
			}
			cell = string(s.quoted)
		}
		s.cells = append(s.cells, cell)
		text = text[min(end+1, len(text)):]
	}
	return nil
}

// readQuoted reads up to the closing quote or the end of the line, and returns the rest.
func (s *splitter) readQuoted(text string) string {
	for {
		inside, rest, found := strings.Cut(text, `"`)
		s.quoted = append(s.quoted, inside...)
		switch {
		case !found:
			s.quoted = append(s.quoted, '\n')
			return ""
		case !strings.HasPrefix(rest, `"`):
			s.inQuotes = false
			return rest
		}
		s.quoted = append(s.quoted, '"')
		text = rest[1:]
	}
}
