package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/format"
	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/findings"
	"github.com/barsat/barsat/trace"
)

func reportCommand() command {
	return command{
		name: "report", arguments: "MODEL [MACHINE...] [LOG...] -o FILE", least: 1, most: many,
		summary: "write a web page with a model, its rules, its differences and the faults of logs",
		about: `
Writes one HTML file that loads nothing from elsewhere. It has the picture of a machine or
an acceptor, its transitions, and how far it was tested. It also lists what check says of
each rule, what diff says of each further machine, and what monitor says of the logs:
where they depart from the model, and which rules they break. Choosing an entry marks
its trace in the picture.

A further file is a machine if its name ends in .ra or .dot, or in .json or .xml with no
--event or --log-format. Any other is a log. The picture needs Graphviz's dot on PATH.
The exit status is 0 if the page is written, whatever it says.`,
		example: `barsat report testdata/logins.ra --never 'logout(t) / ok; use(t) / ok' -o logins.html`,
		setup: func(fs *pflag.FlagSet) action {
			r := &reporting{flags: fs, out: outputFlag(fs), rules: rulesFlags(fs), known: knownFlag(fs), picture: pictureFlagsOf(fs)}
			conformityFlags(fs, &r.monitor)
			r.limits = limitFlags(fs, 0)
			r.in = readingFlags(fs)
			r.logs = logReadingFlags(fs, r.in)
			return r.run
		},
	}
}

// reporting holds the flags of report.
type reporting struct {
	flags   *pflag.FlagSet
	out     *output
	rules   *ruleSources
	known   *knownFiles
	picture *pictureFlags
	limits  *limits
	in      *reading
	logs    *logReading
	monitor trace.MonitorOptions
}

func (r *reporting) run(ctx context.Context, t *terminal, args []string) error {
	if err := checkUnshared(r.flags, "output"); err != nil {
		return err
	}
	if format.ByExtension(r.out.path) != format.Detect || namesPicture(r.out.path) {
		return fmt.Errorf("a report is a web page, and %s is named as a model or a picture; give -o a name that ends in .html", r.out.path)
	}
	model, err := r.in.registers(t, args[0])
	if err != nil {
		return err
	}
	page := findings.Report{Title: filepath.Base(shownPath(args[0])), Model: model, MaxLayout: r.picture.maxLayout}
	if page.Picture, err = r.picture.options(t, model); err != nil {
		return err
	}
	var machines, logs []string
	for _, path := range args[1:] {
		if r.namesMachine(path) {
			machines = append(machines, path)
		} else {
			logs = append(logs, path)
		}
	}
	rules, err := r.rules.read(t, r.in, model.Definition().Constants...)
	if err != nil {
		return err
	}
	if err := r.addRules(ctx, t, &page, rules, len(logs) > 0); err != nil {
		return err
	}
	if err := r.addDifferences(ctx, t, &page, machines); err != nil {
		return err
	}
	if err := r.addLogs(ctx, t, &page, rules, logs); err != nil {
		return err
	}
	return r.out.write(t, func(w io.Writer) error {
		warnings, err := page.WriteHTML(ctx, w)
		t.warnOf(warnings...)
		return inFile(err, "--hide")
	})
}

func (r *reporting) namesMachine(path string) bool {
	switch format.ByExtension(path) {
	case format.RA, format.DOT:
		return true
	case format.JSON, format.XML:
		return !r.flags.Changed("event") && !r.flags.Changed("log-format")
	}
	return false
}

func (r *reporting) addRules(ctx context.Context, t *terminal, page *findings.Report, rules []rule, withLogs bool) error {
	if len(rules) == 0 {
		return nil
	}
	suite := findings.Suite{Name: "Rules", About: "Each rule forbids a pattern: some steps in order, with any others between them."}
	if withLogs {
		suite.Name = "Rules in the model"
	}
	for _, rule := range rules {
		if withLogs && rule.Pattern.Timed() {
			suite.Findings = append(suite.Findings, rule.leftToLogs())
			continue
		}
		f, err := rule.check(ctx, t, page.Model, r.limits.MaxStates)
		if err != nil {
			return err
		}
		suite.Findings = append(suite.Findings, f)
	}
	page.Suites = append(page.Suites, suite)
	return ctx.Err() // a rule is then unknown, but there is no time left to write the page
}

func (r *reporting) addDifferences(ctx context.Context, t *terminal, page *findings.Report, paths []string) error {
	if len(paths) == 0 && r.flags.Changed("known") {
		return errors.New("--known is for differences between machines; name a second machine, or leave it out")
	}
	known, err := r.known.read(t, r.in)
	if err != nil {
		return err
	}
	for _, path := range paths {
		other, err := r.in.machine(t, path)
		if err != nil {
			return err
		}
		result, limit := ra.Diff(ctx, page.Model, other, ra.DiffOptions{Known: known, MaxStates: r.limits.MaxStates})
		if limit != nil && exitOf(limit) != exitUnknown {
			return limit
		}
		name := filepath.Base(path)
		if name == page.Title {
			name = path
		}
		suite := diffSuite("Differences from "+name, result, limit, known, page.Title, name)
		suite.About = "An entry names an input, and the two outputs that the models give for it after the same steps."
		page.Suites = append(page.Suites, suite)
	}
	return nil
}
