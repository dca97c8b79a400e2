package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"
)

func completionCommand() command {
	return command{
		name: "completion", arguments: "bash|zsh|fish", least: 1, most: 1, choices: []string{"bash", "zsh", "fish"},
		summary: "print a script that completes commands and flags",
		about: `
Prints a completion script. To use it, put one of these lines in the shell's start-up file:

  ~/.bashrc                    eval "$(barsat completion bash)"
  ~/.zshrc, after compinit     eval "$(barsat completion zsh)"
  ~/.config/fish/config.fish   barsat completion fish | source`,
		example: `barsat completion bash > barsat.bash`,
		setup: func(*pflag.FlagSet) action {
			return func(_ context.Context, t *terminal, args []string) error {
				write, ok := map[string]func(io.Writer, []completion){"bash": writeBash, "zsh": writeZsh, "fish": writeFish}[args[0]]
				if !ok {
					return completionCommand().usageError(fmt.Sprintf("there is no script for the shell %q", args[0]))
				}
				write(t.stdout, completions())
				return nil
			}
		},
	}
}

// A completion is what a shell can offer for one command.
type completion struct {
	name, summary string
	arguments     []string // if nil, they are files
	flags         []flagCompletion
}

type flagCompletion struct {
	*pflag.Flag
	properties
	summary string
}

func (f flagCompletion) spellings() []string {
	if f.Shorthand == "" {
		return []string{"--" + f.Name}
	}
	return []string{"--" + f.Name, "-" + f.Shorthand}
}

func completions() []completion {
	var all []completion
	help := completion{name: "help", summary: "describe a command"}
	for _, c := range commands() {
		offer := completion{name: c.name, summary: c.summary, arguments: c.choices}
		fs, _ := c.flags()
		fs.BoolP("help", "h", false, "describe this command")
		for _, s := range sections {
			for _, f := range flagsIn(fs, s) {
				offer.flags = append(offer.flags, flagCompletion{f, propertiesOf(f), flagText(f)})
			}
		}
		all = append(all, offer)
		help.arguments = append(help.arguments, c.name)
	}
	return append(all, help)
}

// bashScript needs no more than bash 3.2. Bash makes three words of --flag=value.
const bashScript = `_barsat() {
	local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} offer=
	if [[ $word == = ]]; then
		word=
	elif [[ $before == = ]]; then
		before=${COMP_WORDS[COMP_CWORD-2]}
	fi
	if ((COMP_CWORD == 1)); then
		offer='%s --version'
	else
		case "${COMP_WORDS[1]} $before $word" in
%s		esac
	fi
	COMPREPLY=($(compgen -W "$offer" -- "$word"))
}
complete -o default -F _barsat barsat
`

func writeBash(w io.Writer, all []completion) {
	var names []string
	var cases strings.Builder
	offer := func(pattern string, words []string) {
		fmt.Fprintf(&cases, "\t\t%s) offer='%s' ;;\n", pattern, strings.Join(words, " "))
	}
	for _, c := range all {
		names = append(names, c.name)
		var flags []string
		for _, f := range c.flags {
			flags = append(flags, "--"+f.Name)
			if f.choices != nil {
				offer(fmt.Sprintf("'%s --%s '*", c.name, f.Name), f.choices)
			}
		}
		offer(fmt.Sprintf("'%s '*' -'*", c.name), flags)
		if c.arguments != nil {
			offer(fmt.Sprintf("'%s %[1]s '*", c.name), c.arguments)
		}
	}
	fmt.Fprintf(w, bashScript, strings.Join(names, " "), cases.String())
}

// zshScript serves both as a file on fpath, and as text to evaluate.
const zshScript = `#compdef barsat
_barsat() {
	if ((CURRENT == 2)); then
		local -a verbs=(%s
		)
		_describe command verbs
		return
	fi
	shift words
	((CURRENT--))
	case $words[1] in
%s	esac
}
if [[ $funcstack[1] == _barsat ]]; then
	_barsat "$@"
else
	compdef _barsat barsat
fi
`

func writeZsh(w io.Writer, all []completion) {
	quote := func(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
	var verbs, cases strings.Builder
	for _, c := range all {
		fmt.Fprintf(&verbs, "\n\t\t\t%s", quote(c.name+":"+c.summary))
		fmt.Fprintf(&cases, "\t%s) _arguments -S", c.name)
		for _, f := range c.flags {
			for _, spelling := range f.spellings() {
				fmt.Fprintf(&cases, " \\\n\t\t%s", quote(zshFlag(f, spelling)))
			}
		}
		arguments := "*:file:_files"
		if c.arguments != nil {
			arguments = "1:argument:(" + strings.Join(c.arguments, " ") + ")"
		}
		fmt.Fprintf(&cases, " \\\n\t\t%s ;;\n", quote(arguments))
	}
	fmt.Fprintf(w, zshScript, verbs.String(), cases.String())
}

// zshFlag returns a specification for _arguments.
func zshFlag(f flagCompletion, spelling string) string {
	summary := "[" + strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, ":", `\:`).Replace(f.summary) + "]"
	if f.repeatable {
		spelling = "*" + spelling
	}
	if isSwitch(f.Flag) {
		return spelling + summary
	}
	values := ""
	switch {
	case f.takes == aFile:
		values = "_files"
	case f.choices != nil:
		values = "(" + strings.Join(f.choices, " ") + ")"
	}
	if strings.HasSuffix(spelling, "--"+f.Name) {
		spelling += "=" // the value may follow either a space or this
	}
	return spelling + summary + ":" + placeholder(f.Flag) + ":" + values
}

const fishScript = `function __barsat_command
	set -l words (commandline -opc)
	test "$words[2]" = "$argv[1]"
end
`

func writeFish(w io.Writer, all []completion) {
	escape := strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace
	fmt.Fprint(w, fishScript)
	for _, c := range all {
		fmt.Fprintf(w, "complete -c barsat -n __barsat_command -f -a %s -d '%s'\n", c.name, escape(c.summary))
		complete := fmt.Sprintf("complete -c barsat -n '__barsat_command %s'", c.name)
		if c.arguments != nil {
			fmt.Fprintf(w, "%s -f -a '%s'\n", complete, strings.Join(c.arguments, " "))
		}
		for _, f := range c.flags {
			fmt.Fprintf(w, "%s -l %s", complete, f.Name)
			if f.Shorthand != "" {
				fmt.Fprintf(w, " -s %s", f.Shorthand)
			}
			switch {
			case f.takes == aFile:
				fmt.Fprint(w, " -r")
			case !isSwitch(f.Flag):
				fmt.Fprintf(w, " -x -a '%s'", strings.Join(f.choices, " "))
			}
			fmt.Fprintf(w, " -d '%s'\n", escape(f.summary))
		}
	}
}
