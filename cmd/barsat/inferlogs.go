package main

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/learn/infer"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace"
)

// logInference holds the flags of infer for logs.
type logInference struct {
	*inference
	logs    *logReading
	options infer.LogOptions
}

func logInferenceFlags(fs *pflag.FlagSet, shared *inference) *logInference {
	l := &logInference{inference: shared, logs: logReadingFlags(fs, shared.in)}
	countFlag(fs, &l.options.Caution, "caution", "for logs, how much two states must share to be merged: an `N` of 1 is boldest, and 2 the default")
	shareFlag(fs, func(share float64) { l.options.Noise = share }, "noise", "for logs, set aside up to this `SHARE` of the traces, if they are too unlike the rest")
	countFlag(fs, &l.options.MaxNames, "max-names", "for logs, hold at most `N` values in registers (default 8)")
	countFlag(fs, &l.options.MaxModelStates, "max-model-states", "for logs, add no location past `N` (default 40 for a machine, 400 for an acceptor)")
	countFlag(fs, &l.options.Effort, "effort", "for logs, let the search work `N` times as long before it settles for what it has")
	countFlag(fs, &l.options.MaxStates, "max-states", "for logs, allow 128 bytes of memory for each of `N` states, if that is over 640 MiB")
	fs.Bool("complete", false, "allowed, as for monitor; a location is final if a trace ends there")
	fs.Bool("ignore-unknown", false, "allowed, as for monitor; the model has every action")
	return l
}

// applies reports whether the files are logs, and not samples.
func (l *logInference) applies(paths []string) bool {
	isXES := func(path string) bool {
		return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(path), ".gz"), ".xes")
	}
	flags := []string{
		"event", "by", "match", "action", "columns", "log-format", "encoding", "time", "time-format", "idle", "end",
		"caution", "noise", "max-names", "max-model-states", "effort", "max-states", "complete", "ignore-unknown",
	}
	return slices.ContainsFunc(flags, l.given) || slices.ContainsFunc(paths, isXES)
}

func (l *logInference) run(ctx context.Context, t *terminal, paths []string) error {
	for _, flag := range []string{"alphabet", "solver", "max-clauses"} {
		if l.given(flag) {
			return errors.New("--" + flag + " is for samples of labelled words, and the other flags are for logs")
		}
	}
	for _, path := range paths {
		if err := l.out.checkNotInput(path); err != nil {
			return err
		}
	}
	logs, err := l.logs.reader(ctx, t, paths)
	if err != nil {
		return err
	}
	status := exitDone
	r, err := infer.FromLogs(ctx, withoutMalformed(t, logs.Events(ctx), &status), l.options)
	if r.Automaton == nil {
		return err
	}
	t.warnOf(logs.Diagnostics()...)
	t.warnOf(r.Diagnostics...)
	report := inferenceReport{LogResult: r, skipped: logs.Skipped()}
	if fields := logs.ArgumentFields(r.KeyArgument - 1); len(fields) > 0 && !slices.Contains(l.logs.options.By, fields[0]) {
		report.by = slices.Concat(l.logs.options.By, fields)
	}
	return cmp.Or[error](l.write(t, report), err, status)
}

// withoutMalformed reports the malformed records, and passes on the rest.
func withoutMalformed(t *terminal, events iter.Seq2[trace.Event, error], status *exit) iter.Seq2[trace.Event, error] {
	return func(yield func(trace.Event, error) bool) {
		for e, err := range events {
			if _, ok := errors.AsType[*nf.SyntaxError](err); ok {
				t.report(err)
				status.note(exitBad)
			} else if !yield(e, err) {
				return
			}
		}
	}
}

func (l *logInference) write(t *terminal, r inferenceReport) error {
	err := l.out.result(t, format.File{Registers: r.Automaton}, *l.asJSON, func() error { return t.printJSON(r.json()) })
	if err == nil && !*l.asJSON {
		r.print(t)
	}
	return err
}
