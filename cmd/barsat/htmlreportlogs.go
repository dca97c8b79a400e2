package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/findings"
	"github.com/barsat/barsat/nf"
	"github.com/barsat/barsat/trace"
)

// addLogs holds the logs to the model, and then to the rules.
func (r *reporting) addLogs(ctx context.Context, t *terminal, page *findings.Report, rules []rule, paths []string) error {
	if len(paths) == 0 {
		return nil
	}
	pass, err := r.monitorLogs(ctx, t, paths, trace.Registers(page.Model), r.monitor, t.report)
	if err != nil {
		return err
	}
	s := pass.monitor.Summary()
	faults := findings.Suite{
		Name:     fmt.Sprintf("Logs: %s with a fault, of %d", count(s.Failed, "trace"), countTraces(s)),
		About:    "A fault is a logged step that the model does not allow. Those of one location and action are one entry.",
		Warnings: withFlags(pass.logs.Diagnostics(), pass.monitor.Diagnostics()),
	}
	t.warnOf(faults.Warnings...)
	if faults.Findings, err = r.retrace(ctx, t, page.Model, pass.findings(nil), paths); err != nil {
		return err
	}
	page.Suites = append(page.Suites, faults)
	return r.addRulesInLogs(ctx, t, page, rules, paths)
}

func (r *reporting) addRulesInLogs(ctx context.Context, t *terminal, page *findings.Report, rules []rule, paths []string) error {
	if len(rules) == 0 {
		return nil
	}
	suite := findings.Suite{Name: "Rules in the logs", About: "A broken rule is shown with the first trace that breaks it."}
	if slices.ContainsFunc(paths, isStream) {
		suite.Warnings = []nf.Warning{{Cause: "the rules are not checked in the logs, as a pipe can be read only once; save it to a file"}}
	} else {
		plain := plainRules(rules)
		reportedBefore := func(error) {}
		pass, err := r.monitorLogs(ctx, t, paths, trace.Rules(plain...), trace.MonitorOptions{}, reportedBefore)
		if err != nil {
			return err
		}
		suite.Warnings = withFlags(pass.monitor.Diagnostics())
		if suite.Findings, err = r.retrace(ctx, t, page.Model, pass.findings(plain), paths); err != nil {
			return err
		}
	}
	t.warnOf(suite.Warnings...)
	page.Suites = append(page.Suites, suite)
	return nil
}

// A logPass is what one reading of the logs has shown.
type logPass struct {
	logs      *trace.Reader
	monitor   *trace.Monitor
	faults    trace.Groups
	malformed error // about the first such record
}

func (p *logPass) findings(rules []ra.Rule) []findings.Finding {
	return findings.OfLogs(p.monitor, rules, p.faults.Sorted(), p.malformed)
}

// monitorLogs reads the logs to their end. It hands the error of each malformed record to report, and fails at any other.
func (r *reporting) monitorLogs(ctx context.Context, t *terminal, paths []string, model trace.Model, o trace.MonitorOptions, report func(error)) (*logPass, error) {
	logs, err := r.logs.reader(ctx, t, paths)
	if err != nil {
		return nil, err
	}
	o.MaxStates = r.limits.MaxStates
	monitor, err := trace.NewMonitor(ctx, model, o)
	if err != nil {
		return nil, err
	}
	pass := &logPass{logs: logs, monitor: monitor}
	for fault, err := range monitor.Check(ctx, logs) {
		if err == nil {
			pass.faults.Add(fault)
			continue
		}
		if _, malformed := errors.AsType[*nf.SyntaxError](err); !malformed {
			return nil, err
		}
		report(err)
		pass.malformed = cmp.Or(pass.malformed, errors.New(explain(err)))
	}
	return pass, nil
}

// retrace gives each fault its whole trace, if the logs can be read again.
func (r *reporting) retrace(ctx context.Context, t *terminal, model *ra.Automaton, list []findings.Finding, paths []string) ([]findings.Finding, error) {
	if slices.ContainsFunc(paths, isStream) {
		return list, nil
	}
	logs, err := r.logs.reader(ctx, t, paths)
	if err != nil {
		return nil, err
	}
	return findings.Retrace(ctx, model, list, logs), nil
}

// isStream reports whether a log can be read only once.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return path == "-" || err != nil || !info.Mode().IsRegular()
}
