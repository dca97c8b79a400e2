package stamp

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"
)

var units = map[string]time.Duration{
	"s": time.Second, "%s": time.Second, "unix": time.Second,
	"ms": time.Millisecond, "us": time.Microsecond, "µs": time.Microsecond, "ns": time.Nanosecond,
}

// A layout is one of package time, which takes a fraction after any seconds.
type layout struct {
	text                        string
	hasOffset, hasName, hasYear bool // the first two are of the zone
}

func newLayout(text string) layout {
	return layout{text, strings.Contains(text, "07"), strings.Contains(text, "MST"), strings.Contains(text, "06")}
}

func (l layout) parse(text string) (time.Time, bool) {
	t, err := time.ParseInLocation(l.text, text, time.UTC)
	return t, err == nil
}

func (l layout) stamp(t time.Time) (Stamp, error) {
	if l.hasName && !l.hasOffset {
		// Package time would take any name for UTC, and CST alone has three meanings.
		if name, _ := t.Zone(); name != "UTC" && name != "GMT" {
			return Stamp{}, fmt.Errorf("has the zone %s, and no offset; to read it as UTC, give a format that has %[1]s as plain text", name)
		}
	}
	if !l.hasYear {
		t = t.AddDate(anyYear, 0, 0)
	}
	hasZone := l.hasOffset || l.hasName || strings.HasSuffix(l.text, "Z")
	return Stamp{Time: t.UTC(), NoZone: !hasZone, NoYear: !l.hasYear}, nil
}

// usualLayouts have only dates that can be read in one way, so not 01/02/2026.
var usualLayouts = sync.OnceValue(func() []layout {
	var layouts []layout
	zones := []string{"Z07:00", "", "Z0700", "Z07", " Z07:00", " Z0700", " Z07", " MST", " -0700 MST"}
	for _, date := range []string{"2006-01-02T", "2006-01-02 ", "2006/01/02 ", "2 Jan 2006 ", "2-Jan-2006 ", "Jan 2, 2006 "} {
		for _, clock := range []string{"15:04:05", "15:04"} {
			for _, zone := range zones {
				layouts = append(layouts, newLayout(date+clock+zone))
			}
		}
	}
	for _, text := range []string{
		time.DateOnly, "20060102T150405Z0700", "20060102T150405", // of ISO 8601
		"02/Jan/2006:15:04:05 -0700",                                     // of access logs
		"Mon, 2 Jan 2006 15:04:05 -0700", "Mon, 2 Jan 2006 15:04:05 MST", // of mail and HTTP
		time.ANSIC, time.UnixDate,
	} {
		layouts = append(layouts, newLayout(text))
	}
	return layouts
})

// directives turns those of strftime into layouts that, like strptime, need no leading zeros.
var directives = []string{
	"%Y", "2006", "%y", "06", "%m", "1", "%b", "Jan", "%h", "Jan", "%B", "January",
	"%d", "2", "%e", "2", "%j", "002", "%a", "Mon", "%A", "Monday",
	"%H", "15", "%I", "3", "%p", "PM", "%M", "4", "%S", "5", ".%f", ".999999999", ",%f", ",999999999",
	"%F", "2006-1-2", "%D", "1/2/06", "%T", "15:4:5", "%R", "15:4", "%z", "Z0700", "%Z", "MST",
}

// layoutsOf returns the layouts that a format of strftime or of Go stands for.
func layoutsOf(format string) ([]layout, error) {
	if !strings.Contains(format, "%") {
		if (time.Time{}).Format(format) == format {
			return nil, fmt.Errorf("%q is no format; write one such as %%d/%%m/%%Y %%H:%%M:%%S, or a unit: s, ms, us or ns", format)
		}
		return []layout{newLayout(format)}, nil
	}
	if strings.ContainsAny(format, "0123456789") {
		return nil, errors.New("a format with % can have no digits; a fraction of a second is .%f")
	}
	// After _, a 2 would mean a day with a space before it.
	text := strings.NewReplacer(slices.Concat([]string{"_%d", "_02"}, directives)...).Replace(format)
	if at := strings.IndexByte(text, '%'); at >= 0 {
		return nil, fmt.Errorf("%.2s is not read; there are %%Y %%y %%m %%b %%B %%d %%e %%j %%a %%A %%H %%I %%p %%M %%S .%%f %%z %%Z %%F %%D %%T %%R", text[at:])
	}
	texts := slices.Compact([]string{text, strings.ReplaceAll(text, "Z0700", "Z07:00")})
	var layouts []layout
	for _, text := range texts {
		layouts = append(layouts, newLayout(text))
	}
	return layouts, nil
}
