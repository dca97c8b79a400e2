package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/barsat/barsat/internal/text/lex"
	"github.com/barsat/barsat/internal/text/message"
	"github.com/barsat/barsat/learn"
	"github.com/barsat/barsat/learn/dfta"
	"github.com/barsat/barsat/learn/fdfa"
	"github.com/barsat/barsat/learn/lsharp"
	"github.com/barsat/barsat/learn/lstar"
	"github.com/barsat/barsat/learn/machine"
	"github.com/barsat/barsat/learn/mat"
	"github.com/barsat/barsat/learn/nlstar"
	"github.com/barsat/barsat/learn/ttt"
	"github.com/barsat/barsat/nf"
)

// A learnConfig is the flags of learn.
type learnConfig struct {
	learn.Options
	target, alphabet, constants string // the last two are read once --compact is known
	fromModel                   string
	verbose                     bool

	flags  *pflag.FlagSet
	system *systemConfig
	driver *driverConfig
	asJSON *bool
	out    *writing
	limits *limits
	in     *reading
}

func learnFlags(fs *pflag.FlagSet) *learnConfig {
	l := &learnConfig{flags: fs}
	run := &runConfig{}
	l.driver = driverFlags(fs, run)
	fileFlag(fs, &l.target, "target", "learn from the exact teacher for the model in `FILE`")
	l.system = systemFlags(fs, run)
	fileFlag(fs, &l.fromModel, "from-model", "with --driver, start from the earlier machine in `FILE`")
	oneOfFlag(fs, &l.Algorithm, "algorithm", map[string]mat.Algorithm{
		"ttt": ttt.New, "lstar": lstar.New, "lsharp": lsharp.New, "nlstar": nlstar.New, "fdfa": fdfa.New, "dfta": dfta.New,
	}, "the `LEARNER`: for words ttt (default), lstar, lsharp or nlstar; for lassos fdfa; for trees dfta")
	fs.StringVar(&l.alphabet, "alphabet", "", "the `LETTERS` to start from")
	oneOfFlag(fs, &l.Growth, "growth", map[string]learn.Growth{
		"auto": learn.AutoGrowth, "in-place": learn.InPlace, "restart": learn.Restart,
	}, "`HOW` the learner takes new letters: auto (default), in-place or restart")
	fs.StringVar(&l.constants, "constants", "", "the only `NAMES` that occur free; with --system, none by default")
	fs.Var(parsed{set: func(text string) (err error) {
		l.Signature, err = parseSignature(text)
		return err
	}}, "signature", "the `SYMBOLS` of a system's trees, with their arities, such as 'f:2 c:0'")
	countFlag(fs, &l.MaxNames, "max-names", fmt.Sprintf("hold at most `N` values at once; by default %d with --driver, and %d with --system",
		machine.DefaultMaxNames, learn.DefaultMaxNames))
	countFlag(fs, &l.MaxModelStates, "max-model-states", "give up once a hypothesis has more than `N` states or locations")
	fs.BoolVar(&l.Plain, "plain", false, "the paper's assistant, for comparison: no cache, and a restart for each new letter")
	fs.BoolVarP(&l.verbose, "verbose", "v", false, "show what a driver sends and receives, or each counterexample to a bar automaton")
	run.declare(fs)
	l.asJSON = jsonFlag(fs)
	l.out = writingFlags(fs)
	l.limits = engineFlags(fs)
	l.in = readingFlags(fs)
	fs.Lookup("json").Usage = "print the model and the counts as one line of JSON"
	fs.Lookup("timeout").Usage = "give up after this `TIME` in all, such as 10m"
	return l
}

// parseSignature reads symbols with their arities, such as f:2 c:0.
func parseSignature(text string) ([]learn.Symbol, error) {
	var symbols []learn.Symbol
	s := lex.Scanner{Text: text}
	for s.More() {
		name, err := s.Name()
		if err != nil {
			return nil, err
		}
		digits := ""
		if s.Eat(":") && s.More() {
			digits, _ = s.Name()
		}
		arity, err := strconv.Atoi(digits)
		if err != nil {
			return nil, fmt.Errorf("symbol %s needs a colon and its number of children, as in f:2", lex.Spell(name, false))
		}
		symbols = append(symbols, learn.Symbol{Name: name, Arity: arity})
		s.Eat(",")
	}
	return symbols, nil
}

// options checks the flags for a bar automaton against each other, and returns what they say.
func (l *learnConfig) options() (o learn.Options, err error) {
	if err := l.refuseFlags(machineOnlyFlags, "is for machines, not for bar automata"); err != nil {
		return o, err
	}
	o = l.Options
	o.Seed = *l.system.seed
	o.MaxQueries = l.system.maxQueries
	o.Solver = l.limits.Options
	if l.in.Kind != nil {
		o.Kind = *l.in.Kind
	} else if l.flags.Changed("signature") {
		o.Kind = nf.Tree
	}
	switch {
	case l.target == "" && o.Kind == nf.Tree && o.Signature == nil:
		return o, errors.New("a system that reads trees needs --signature, such as 'f:2 c:0'")
	case o.Plain && o.Growth == learn.InPlace:
		return o, errors.New("--plain always restarts, so --growth in-place does not go with it")
	}
	o.Alphabet, err = l.in.Notation.ParseAlphabet(l.alphabet)
	if err != nil {
		return o, message.Errorf("--alphabet: %w", err)
	}
	if l.flags.Changed("constants") {
		o.Constants, err = parseNames(l.constants, l.in.Notation)
		if err != nil {
			return o, message.Errorf("--constants: %w", err)
		}
	}
	return o, l.limits.check()
}

// The flags that go with only some teachers.
var (
	barOnlyFlags = []string{
		"algorithm", "alphabet", "constants", "growth", "plain", "recheck", "signature", "engine", "solver", "no-pruning", "max-clauses",
	}
	machineOnlyFlags = []string{"from-model", "votes", "retries", "test-budget", "max-inputs", "max-reply"}
	programOnlyFlags = []string{"journal", "recheck", "test-depth", "random-tests", "test-budget", "from-model", "votes", "retries", "max-reply"}
)

func (l *learnConfig) checkTeacher(args []string) error {
	teachers := 0
	for _, given := range []string{l.driver.path, l.target, l.system.command} {
		if given != "" {
			teachers++
		}
	}
	switch {
	case len(args) > 0 && teachers == 0:
		return learnCommand().usageError(fmt.Sprintf("say what %s is, with --driver, --target or --system", args[0]))
	case len(args) > 0:
		return learnCommand().usageError("too many arguments (a command or a list with spaces goes in quotes)")
	case teachers != 1:
		return learnCommand().usageError("give one of --driver, --target and --system")
	case l.target != "":
		return l.refuseFlags(programOnlyFlags, "goes with --system or --driver, not with --target")
	}
	return nil
}

// refuseFlags fails if one of some flags was given.
func (l *learnConfig) refuseFlags(names []string, why string) error {
	for _, name := range names {
		if l.flags.Changed(name) {
			return learnCommand().usageError("--" + name + " " + why)
		}
	}
	return nil
}

// warnOfIdleFlags names the flags that were given, but do nothing with a target.
func (l *learnConfig) warnOfIdleFlags(t *terminal) {
	for _, name := range []string{"jobs", "query-timeout"} {
		if l.flags.Changed(name) {
			t.warn("--%s has no effect with --target, as no program is run", name)
		}
	}
}

// parseNames reads plain names. The result is not nil, even if there are none.
func parseNames(text string, n nf.Notation) ([]string, error) {
	alphabet, err := n.ParseAlphabet(text)
	names := make([]string, 0, alphabet.Len())
	for _, l := range alphabet.Letters() {
		if l.Bar {
			return nil, fmt.Errorf("%v is a binder; give names with no bars", l)
		}
		names = append(names, l.Name)
	}
	return names, err
}
