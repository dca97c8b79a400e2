package stamp_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/barsat/barsat/trace/internal/stamp"
)

// parse returns a time in RFC 3339, or an error's text.
func parse(text string, formats ...string) string {
	p, err := stamp.NewParser(formats)
	if err != nil {
		return err.Error()
	}
	s, err := p.Parse(text)
	if err != nil {
		return err.Error()
	}
	return s.Time.Format(time.RFC3339Nano)
}

func TestTheUsualSpellings(t *testing.T) {
	for want, texts := range map[string][]string{
		"2026-01-05T10:00:00Z": {
			"2026-01-05T10:00:00Z", "2026-01-05t10:00:00z", "2026-01-05T12:00:00+02:00", "2026-01-05T05:00:00-0500", "2026-01-05 11:00:00+01",
			"2026-01-05 10:00", " 2026/01/05 10:00:00 ", "2026-01-05 10:00:00 UTC", "2026-01-05 11:00:00 +0100 CET m=+0.01", "20260105T100000Z",
			"2026-01-05T11:00+01:00[Europe/Paris]", "[05/Jan/2026:03:00:00 -0700]", "Mon, 05 Jan 2026 10:00:00 GMT", "Mon Jan  5 10:00:00 2026",
			"1767607200", "1.7676072e+09",
		},
		"2026-01-05T10:00:00.25Z":        {"2026-01-05 10:00:00,250", "1767607200.25"},
		"2026-01-05T10:00:00.123456789Z": {"1767607200.1234567891"},
	} {
		for _, text := range texts {
			assert.Equal(t, want, parse(text), text)
		}
	}
}

func TestFormats(t *testing.T) {
	for _, c := range []struct{ format, text, want string }{
		{"%d/%m/%Y %H:%M:%S", "5/01/2026 10:00:00.5", "2026-01-05T10:00:00.5Z"},
		{"%m/%d/%y %I:%M %p", "01/05/26 3:04 PM", "2026-01-05T15:04:00Z"},
		{"%y%m%d %H%M%S", "081109 203615", "2008-11-09T20:36:15Z"},
		{"%b %e %T", "Feb 29 10:00:00", "1972-02-29T10:00:00Z"},
		{"%F_%H.%M.%S.%f%z", "2026-01-05_12.00.00.5+02:00", "2026-01-05T10:00:00.5Z"},
		{"%F %T CET", "2026-01-05 10:00:00 CET", "2026-01-05T10:00:00Z"},
		{"02.01.2006", "05.01.2026", "2026-01-05T00:00:00Z"},
		{"ms", "1767607200123.5", "2026-01-05T10:00:00.1235Z"},
		{"ns", "1767607200000000001", "2026-01-05T10:00:00.000000001Z"},
		{"ms", "2026-01-05T10:00:00Z", "2026-01-05T10:00:00Z"},
		{"yyyy-MM-dd", "", "is no format"},
		{"%Y %Q", "", "%Q is not read"},
	} {
		assert.Contains(t, parse(c.text, c.format), c.want, c.format)
	}
}

func TestWhatIsInDoubtIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"01/02/2026 10:00":        "give its format",
		"Jan  5 10:00:00":         "give its format",
		"2026-02-30T10:00:00Z":    "cannot be read",
		"1.2.3":                   "cannot be read",
		"1767607200123":           "give its unit",
		"2026-01-05 10:00:00 CST": "the zone CST",
		"0001-01-01T00:00:00Z":    "in the year 1",
	} {
		assert.Contains(t, parse(text), want, text)
	}
}

func FuzzTimes(f *testing.F) {
	f.Add("%d %b %Y", "5 Jan 2026")
	f.Add("us", "1.5e3")
	f.Fuzz(func(t *testing.T, format, text string) {
		p, err := stamp.NewParser([]string{format})
		if err != nil {
			return
		}
		if s, err := p.Parse(text); err == nil {
			again, err := p.Parse(s.Time.Format(time.RFC3339Nano))
			require.NoError(t, err)
			assert.True(t, s.Time.Equal(time.Unix(0, s.Time.UnixNano())), "%v does not fit 64 bits", s.Time)
			assert.Equal(t, time.UTC, again.Time.Location())
		}
	})
}
