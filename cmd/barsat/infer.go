package main

import (
	"context"

	"github.com/spf13/pflag"
)

func inferCommand() command {
	return command{
		name: "infer", arguments: "[FILE...]", most: many,
		summary: "infer a model from labelled words or from logs, with no queries",
		about: `
Finds a smallest bar DFA whose bar language has each yes and no no. A sample has lines
such as "yes put |x get x" and "no get", so a journal is one; or it is in Abbadingo's
format. With no FILE, it is read from standard input.

Greedy merging gives a first DFA, and SAT improves it until it is proved smallest. That
can take long: after a minute, at --timeout or at an interrupt, the best so far is written,
with a lower bound.

With --event, or from XES, the files are logs as monitor reads them. The result is a machine
if the steps have outputs, and otherwise an acceptor that knows which values must recur.
It passes those logs, but for what --noise sets aside. A summary says how much of them it
covers, and how many false alarms it raises on traces that were held out.`,
		example: `
barsat infer testdata/returns.sample
barsat infer examples/lockers/monday.jsonl --event '{op}({ref})' --by parcel`,
		setup: func(fs *pflag.FlagSet) action {
			shared := inferFlags(fs)
			samples := sampleFlags(fs, shared)
			logs := logInferenceFlags(fs, shared)
			return func(ctx context.Context, t *terminal, paths []string) error {
				if logs.applies(paths) {
					return logs.run(ctx, t, paths)
				}
				return samples.run(ctx, t, paths)
			}
		},
	}
}

// inference holds the flags of infer that do not depend on what it reads.
type inference struct {
	out    *writing
	asJSON *bool
	in     *reading
	given  func(flag string) bool
}

func inferFlags(fs *pflag.FlagSet) *inference {
	forReading := newFlagSet()
	i := &inference{out: writingFlags(fs), asJSON: jsonFlag(fs), in: inputFlags(forReading), given: fs.Changed}
	fs.Lookup("json").Usage = "print the model and its figures as one line of JSON"
	fs.AddFlag(forReading.Lookup("compact")) // but no --kind: there is nothing to choose
	fs.AddFlag(forReading.Lookup("max-bytes"))
	new(limits).timeoutFlag(fs)
	fs.Lookup("timeout").Usage = "write the best model so far after this `TIME` in all, or never if it is 0; by default a sample is searched for 1m"
	return i
}
