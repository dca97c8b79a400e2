package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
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
	fs.StringVar(&o.Time, "time", "", "merge the logs by the time in this `FIELD`: RFC 3339 and its like, or seconds since 1970")
	listFlag(fs, &o.TimeFormats, anyText, "time-format", "another `FORMAT` of times, such as '%d/%m/%Y %H:%M:%S', or ms, us or ns since 1970")
	l.messageFlag(fs, "match", "for plain text, a `REGEX` whose named groups are the fields", parseMatch)
	l.messageFlag(fs, "action", "as --match, and a line that matches has the field action: `NAME=REGEX`", parseAction)
	fs.Func("columns", "for CSV with no header, the `NAMES` of its columns: time,op,key", func(text string) error {
		o.Columns = strings.Split(text, ",")
		return nil
	})
	durationFlag(fs, &o.Idle, "idle", "a trace is over after this `TIME` with no event, by the times of --time")
	listFlag(fs, &o.End, anyText, "end", "a trace is over after such a `STEP`, written as in a pattern: 'close(_)'")
	choiceFlag(fs, &o.LogFormat, "log-format", "the `FORMAT` of the logs, if not told by content: json, csv, logfmt, text, xes, steps, words or traces",
		"json", "csv", "logfmt", "text", "xes", "steps", "words", "traces")
	fs.StringVar(&o.Encoding, "encoding", "", "the `CHARSET` of logs that are not UTF-8, such as windows-1252")
	fs.Lookup("max-bytes").Usage = "refuse a record of a log (by default over 16 MiB), or another file, of more than `N` bytes"
	return l
}

// messageFlag declares a flag that adds a kind of line. All such flags keep one order.
func (l *logReading) messageFlag(fs *pflag.FlagSet, name, usage string, parse func(string) (trace.Message, error)) {
	fs.Func(name, usage, func(text string) error {
		m, err := parse(text)
		l.options.Messages = append(l.options.Messages, m)
		return err
	})
	declare(fs, name, properties{repeatable: true})
}

func parseMatch(text string) (trace.Message, error) { return trace.Message{Match: text}, nil }

func parseAction(text string) (trace.Message, error) {
	name, expression, _ := strings.Cut(text, "=")
	name = strings.TrimSpace(name)
	if name == "" || expression == "" || strings.ContainsAny(name, `(\^[`) {
		return trace.Message{}, errors.New("give a name, = and a regular expression, as in 'login=Accepted password'")
	}
	return trace.Message{Action: name, Match: expression}, nil
}

// reader returns a reader of some files or, if there are none, of standard input.
func (l *logReading) reader(ctx context.Context, t *terminal, paths []string) (*trace.Reader, error) {
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	if isModel(paths[0]) {
		return nil, fmt.Errorf("%s is a model, not a log; a model goes first, and only where no pattern is given", paths[0])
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

// isModel reports whether a file in the place of a log is an automaton, whose lines
// could pass for steps. BA is not tried, as nearly any text is that.
func isModel(path string) bool {
	largest := 64 << 10 // so that a log loses no time here
	if named := format.ByExtension(path); named == format.RA || named == format.Bar || named == format.DOT {
		largest = format.DefaultMaxBytes
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || path == "-" {
		return false
	}
	return slices.ContainsFunc([]format.Format{format.RA, format.Bar, format.JSON, format.DOT, format.XML}, func(from format.Format) bool {
		_, err := format.ReadFile(path, format.Options{Format: from, Registers: true, MaxBytes: largest})
		return err == nil
	})
}
