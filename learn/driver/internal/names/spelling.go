package names

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Spelling is how the values of a sort are written: a number between two texts.
type Spelling struct {
	Prefix, Suffix string
	Width          int // the number's digits, with zeros in front; 0 for as many as it takes
	Offset         int // is added to the number
}

// MaxWidth is the most digits in a spelling.
const MaxWidth = 1000

// DefaultSpelling returns the name of the sort and a number, as in key1.
func DefaultSpelling(sort string) Spelling {
	if strings.TrimRight(sort, "0123456789") != sort {
		return Spelling{Prefix: sort + "_"}
	}
	return Spelling{Prefix: cmp.Or(sort, "v")}
}

// Spell returns the n-th value.
func (s Spelling) Spell(n int) string { return s.write(int64(s.Offset + n)) }

func (s Spelling) write(number int64) string {
	digits := strconv.FormatInt(number, 10)
	return s.Prefix + strings.Repeat("0", max(0, s.Width-len(digits))) + digits + s.Suffix
}

// number returns the number in a value, with the offset, if it is spelled so.
func (s Spelling) number(value string) (int64, bool) {
	number, err := strconv.ParseInt(strings.TrimSuffix(strings.TrimPrefix(value, s.Prefix), s.Suffix), 10, 64)
	return number, err == nil && number > int64(s.Offset) && s.write(number) == value
}

// IsNumber reports whether the values are bare numbers.
func (s Spelling) IsNumber() bool { return s.Prefix+s.Suffix == "" }

// fits reports whether a number has no more digits than the width.
func (s Spelling) fits(number int64) bool {
	return s.Width == 0 || len(strconv.FormatInt(number, 10)) <= s.Width
}

// highNumbers is added to the number of a value that could otherwise be taken for a
// count, or for an id that the system hands out. The sum still fits 16 bits.
const highNumbers = 10_000

// Raised returns the spelling with numbers that start high, as far as its width allows.
func (s Spelling) Raised() Spelling {
	for s.Offset = highNumbers; !s.fits(int64(s.Offset)); {
		s.Offset /= 10
	}
	return s
}

// spare returns the k-th of the values, from 0, that a query will not reach by counting.
func (s Spelling) spare(k int) string {
	highest := int64(s.Offset + highNumbers - 1)
	for !s.fits(highest) {
		highest /= 10
	}
	return s.write(highest - int64(k))
}

// UniqueRange returns the numbers, from low to just below high, that isolated queries draw
// on. All have the same digits, so that a reply which tells a value's length stays the same.
func (s Spelling) UniqueRange() (low, high int64) {
	const (
		// With 12 digits, runs of a million values each meet once in half a million pairs.
		defaultDigits = 12
		mostDigits    = 18 // that an int64 holds
	)
	if s.Width == 0 && s.IsNumber() {
		return 1e9, math.MaxInt32 // many systems keep an id in 32 bits
	}
	low = int64(math.Pow10(min(cmp.Or(s.Width, defaultDigits), mostDigits) - 1))
	return low, 10 * low
}

// uniqueDigits returns how many digits the values of isolated queries have.
func (s Spelling) uniqueDigits() int {
	low, _ := s.UniqueRange()
	return max(s.Width, len(strconv.FormatInt(low, 10)))
}

func (s Spelling) tooNarrow(sort string) error {
	return fmt.Errorf("the sort %s has run out of values of %d digits; give its spell more", sort, s.uniqueDigits())
}
