// Package stamp reads the times in logs. It never depends on the local time zone.
package stamp

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
)

// A time outside these years is a mistake, such as an unset time or a wrong unit.
// Within them, the difference of two times fits a time.Duration.
const firstYear, lastYear = 1900, 2190

// A spreadsheet counts days from 1900. These are its numbers for the years 2000 and 2050.
const firstDay, lastDay = 36526, 54789

// anyYear is that of a time that has none. It is a leap year, so it has every date.
const anyYear = 1972

// A Stamp is a time, and what its text leaves open.
type Stamp struct {
	Time           time.Time // in UTC
	NoZone, NoYear bool
	MayBeDays      bool // it is taken as seconds by default, but is a likely date in a spreadsheet
}

// A Parser reads times. It is not safe for concurrent use.
type Parser struct {
	own       []layout      // of the caller's formats
	unit      time.Duration // of a number, or 0 if a number is no time
	byDefault bool          // no format gave that unit
	usual     int           // the index of the usual layout that last fitted
}

// NewParser returns a parser of some formats, and of RFC 3339 and its relatives. A
// format is a unit, a layout of strftime, or one of Go. With none, a number is in seconds.
func NewParser(formats []string) (*Parser, error) {
	p := &Parser{}
	if len(formats) == 0 {
		p.unit, p.byDefault = time.Second, true
	}
	for _, format := range formats {
		if unit, ok := units[strings.ToLower(format)]; ok {
			if p.unit != 0 {
				return nil, errors.New("numbers can have only one unit")
			}
			p.unit = unit
			continue
		}
		layouts, err := layoutsOf(format)
		if err != nil {
			return nil, err
		}
		p.own = append(p.own, layouts...)
	}
	return p, nil
}

// Parse reads a time. Its error is a clause to follow "the time X".
func (p *Parser) Parse(text string) (Stamp, error) {
	s, err := p.parse(strings.TrimSpace(text))
	if year := s.Time.Year(); err == nil && (year < firstYear || year > lastYear) {
		return s, fmt.Errorf("is in the year %d", year)
	}
	return s, err
}

var errNoFit = errors.New("cannot be read; give its format, as in %d/%m/%Y %H:%M:%S")

func (p *Parser) parse(text string) (Stamp, error) {
	for _, l := range p.own {
		if t, ok := l.parse(text); ok {
			return l.stamp(t)
		}
	}
	if p.unit != 0 && isNumber(text) {
		s, err := sinceEpoch(text, p.unit)
		s.MayBeDays = p.byDefault && firstDay <= s.Time.Unix() && s.Time.Unix() < lastDay
		return s, err
	}
	layouts := usualLayouts()
	if t, ok := layouts[p.usual].parse(text); ok {
		return layouts[p.usual].stamp(t)
	}
	text = withoutExtras(text)
	for i := range layouts {
		next := (p.usual + i) % len(layouts)
		if t, ok := layouts[next].parse(text); ok {
			p.usual = next
			return layouts[next].stamp(t)
		}
	}
	return Stamp{}, errNoFit
}

// withoutExtras drops the brackets of access logs, the zone's name in Java's
// times and the monotonic clock in Go's. RFC 3339 also allows t and z.
func withoutExtras(text string) string {
	text, _, _ = strings.Cut(strings.Trim(text, "[]"), "[")
	text, _, _ = strings.Cut(text, " m=")
	return strings.ToUpper(text)
}

// isNumber allows for an exponent, as in 1.7676072e+09.
func isNumber(text string) bool {
	mantissa, _, _ := strings.Cut(strings.ReplaceAll(text, "E", "e"), "e")
	return mantissa != "" && strings.Trim(mantissa, "0123456789.") == ""
}

// sinceEpoch reads the digits one by one, as a float64 has too few for nanoseconds.
func sinceEpoch(text string, unit time.Duration) (Stamp, error) {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return Stamp{}, errNoFit
	}
	if number*float64(unit) > float64((lastYear-1970)*365*24*time.Hour) {
		return Stamp{}, errors.New("is too far from 1970; give its unit as the format: s, ms, us or ns")
	}
	if strings.ContainsAny(text, "eE") {
		text = strconv.FormatFloat(number, 'f', -1, 64)
	}
	whole, fraction, _ := strings.Cut(text, ".")
	count, _ := strconv.ParseInt("0"+whole, 10, 64)
	since := time.Duration(count) * unit
	for _, digit := range fraction {
		unit /= 10
		since += time.Duration(digit-'0') * unit
	}
	return Stamp{Time: time.Unix(0, int64(since)).UTC()}, nil
}
