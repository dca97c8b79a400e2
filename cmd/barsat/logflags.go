package main

import (
	"context"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/trace"
)

// logOptions declares the flags that say how logs are read.
func logOptions(fs *pflag.FlagSet) *trace.Options {
	o := &trace.Options{}
	fs.StringVar(&o.Event, "event", "", "the step that a record stands for, as a `TEMPLATE` with fields in braces: '{op}({key}) / {result}'")
	fs.StringArrayVar(&o.By, "by", nil, "one trace for each value of this `FIELD`, and not for each file; may be repeated")
	fs.StringArrayVar(&o.Match, "match", nil, "for plain text, a `REGEX` whose named groups are the fields; may be repeated")
	choiceFlag(fs, &o.LogFormat, "log-format", "the `FORMAT` of the logs, if not told by content: json, csv, logfmt, text, xes, steps or words")
	return o
}

// logs returns a reader of some files or, if there are none, of standard input.
func (r *reading) logs(ctx context.Context, t *terminal, o trace.Options, paths []string) (*trace.Reader, error) {
	if len(paths) == 0 {
		paths = []string{"-"}
	}
	var logs []trace.Log
	for _, path := range paths {
		logs = append(logs, r.log(ctx, t, path))
	}
	o.MaxBytes = r.MaxBytes
	return trace.NewReader(o, logs...)
}
