package main

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/automata/ra"
	"github.com/barsat/barsat/nf"
)

// A rule is a pattern of --rules or of --never. The latter has its own text for a name.
type rule struct {
	ra.Rule
	file  string // for messages
	named bool
}

// isForLogs reports whether a rule of a file has a deadline. check skips such a rule, so that
// monitor can read the same file.
func (r rule) isForLogs() bool { return r.named && r.Pattern.Timed() }

// plainRules returns the rules for the library. A pattern of --never has no name there.
func plainRules(rules []rule) []ra.Rule {
	var plain []ra.Rule
	for _, r := range rules {
		if !r.named {
			r.Name = ""
		}
		plain = append(plain, r.Rule)
	}
	return plain
}

// ruleSources are the flags --never and --rules.
type ruleSources struct{ patterns, paths []string }

func rulesFlags(fs *pflag.FlagSet) *ruleSources {
	r := &ruleSources{}
	listFlag(fs, &r.patterns, anyText, "never", "a `PATTERN` that no trace may contain, such as 'logout(t); use(t) / ok'")
	listFlag(fs, &r.paths, aFile, "rules", "a `FILE` of such patterns, in lines of the form NAME: PATTERN")
	return r
}

func (r *ruleSources) given() bool { return len(r.patterns)+len(r.paths) > 0 }

// read returns the rules of the files, and then the patterns. If some have a fault, it
// returns the others and an error.
func (r *ruleSources) read(t *terminal, in *reading, constants ...string) ([]rule, error) {
	var rules []rule
	var faults []error
	for _, path := range r.paths {
		text, err := in.text(t, path)
		if err != nil {
			faults = append(faults, err)
			continue
		}
		named, err := ra.ParseRules(text, constants...)
		faults = append(faults, inFile(err, shownPath(path)))
		for _, r := range named {
			rules = append(rules, rule{r, shownPath(path), true})
		}
	}
	for _, text := range r.patterns {
		pattern, err := ra.ParsePattern(text, constants...)
		if err != nil {
			faults = append(faults, inFile(err, "--never"))
			continue
		}
		rules = append(rules, rule{Rule: ra.Rule{Name: pattern.String(), Pattern: pattern}, file: "--never"})
	}
	return rules, errors.Join(faults...)
}

// warnOfTypos warns of what may be misspelt in a pattern. For logs, the model is nil.
func (t *terminal) warnOfTypos(p *ra.Pattern, file string, model *ra.Automaton) {
	for _, w := range p.Warnings(model) {
		w.File = file
		t.warnOf(nf.Warning(*w))
	}
}
