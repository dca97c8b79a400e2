package stream

import (
	"fmt"
	"strings"

	"github.com/barsat/barsat/internal/text/source"
)

// A Codec says how the bytes of a connection are written as text: [Text] or [Hex].
type Codec interface {
	// Show returns bytes as a person reads them, and as a marker matches them.
	Show(data string) string
	// lineEnd follows each text that is sent.
	lineEnd() string
	// separator ends each line that is received. It is "" if there are no lines.
	separator() string
	// trim returns a line without what is no part of its text.
	trim(line string) string
}

// Text is the codec of lines.
type Text struct{ LineEnd string }

// Show returns the text as it is.
func (Text) Show(data string) string { return data }

func (t Text) lineEnd() string { return t.LineEnd }

func (t Text) separator() string {
	if t.LineEnd == "" || strings.HasSuffix(t.LineEnd, "\n") {
		return "\n"
	}
	return t.LineEnd
}

func (Text) trim(line string) string { return source.TrimBOM(strings.TrimSuffix(line, "\r")) }

// Hex is the codec of binary packets.
type Hex struct{}

// Show returns two digits for each byte, with spaces between them.
func (Hex) Show(data string) string { return fmt.Sprintf("% x", data) }

func (Hex) lineEnd() string           { return "" }
func (Hex) separator() string         { return "" }
func (Hex) trim(packet string) string { return packet }
