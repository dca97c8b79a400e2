package template

import (
	"encoding/hex"
	"strings"
)

// A HexError is a word that is not bytes in hex.
type HexError struct{ Word string }

func (e *HexError) Error() string { return e.Word + " is not bytes in hex" }

// FromHex returns a text with the bytes that its literals spell, in hex with any spaces.
// The error is a [*HexError].
func FromHex(t Text) (Text, error) {
	decoded := Text{Holes: t.Holes, Literals: make([]string, len(t.Literals))}
	for i, literal := range t.Literals {
		var data []byte
		for word := range strings.FieldsSeq(literal) {
			var err error
			if data, err = hex.AppendDecode(data, []byte(word)); err != nil {
				return decoded, &HexError{word}
			}
		}
		decoded.Literals[i] = string(data)
	}
	return decoded, nil
}

// Verbatim returns the template in which each value goes as it is.
func Verbatim(t Text) Template {
	return uniform(t, func(value string) (string, error) { return value, nil })
}
