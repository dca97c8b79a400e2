package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/trace"
)

// logReading holds the flags that say how logs are read.
type logReading struct {
	*reading
	options trace.ReaderOptions
	given   func(flag string) bool
}

// logReadingFlags declares them. The flags of in must be in fs already.
func logReadingFlags(fs *pflag.FlagSet, in *reading) *logReading {
	l := &logReading{reading: in, given: fs.Changed}
	o := &l.options
	fs.StringVar(&o.Event, "event", "", "the step that a record stands for, as a `TEMPLATE` with fields in braces: '{op}({key}) / {result}'")
	listFlag(fs, &o.By, anyText, "by", "one trace for each value of this `FIELD`, and not for each file")
	listFlag(fs, &o.Match, anyText, "match", "for plain text, a `REGEX` whose named groups are the fields")
	choiceFlag(fs, &o.LogFormat, "log-format", "the `FORMAT` of the logs, if not told by content: json, csv, logfmt, text, xes, steps or words",
		"json", "csv", "logfmt", "text", "xes", "steps", "words")
	fs.Lookup("max-bytes").Usage = "refuse a record of a log (by default over 16 MiB), or another file, of more than `N` bytes"
	return l
}

// reader returns a reader of some files or, if there are none, of standard input.
func (l *logReading) reader(ctx context.Context, t *terminal, paths []string) (*trace.Reader, error) {
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	var logs []trace.Log
	for _, path := range paths {
		logs = append(logs, l.log(ctx, t, path))
	}
	if l.given("max-bytes") {
		l.options.MaxBytes = l.MaxBytes
	}
	return trace.NewReader(l.options, logs...)
}
