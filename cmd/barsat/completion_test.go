//go:build unix

package main

import (
	"context"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// typist is a zsh script that types $2 and a tab into an interactive shell, which
// the command $1 starts, and prints the line that comes of it.
const typist = `
zmodload zsh/zpty
zpty shell "$1"
zpty -w shell "$3"
zpty -w shell 'echo "set"up'
zpty -r shell screen '*setup*'
zpty -w shell "$2"$'\t\C-aecho "RES"ULT \C-e "EN"D'
zpty -r shell screen '*RESULT *END*'
zpty -d shell
print -rn -- "${${screen##*RESULT }%% END*}"
`

func TestCompletionInRealShells(t *testing.T) {
	if _, err := exec.LookPath("zsh"); err != nil {
		t.Skip("zsh is not installed")
	}
	for name, shell := range map[string]struct{ start, setup string }{
		"bash": {"bash --norc", `eval "$(barsat completion bash)"`},
		"zsh":  {"zsh -f", `bindkey -e; autoload compinit; compinit -u -D; eval "$(barsat completion zsh)"`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if _, err := exec.LookPath(name); err != nil {
				t.Skipf("%s is not installed", name)
			}
			for typed, want := range completed {
				assert.Equal(t, typed+want, runShell(t, "zsh", "-f", "-c", typist, "zsh", shell.start, typed, shell.setup))
			}
		})
	}
}

func TestCompletionInFish(t *testing.T) {
	if _, err := exec.LookPath("fish"); err != nil {
		t.Skip("fish is not installed")
	}
	for typed, want := range completed {
		offered := runShell(t, "fish", "--no-config", "-c", `barsat completion fish | source; complete -C $argv[1] | cut -f1`, typed)
		lastWord := typed[strings.LastIndex(typed, " ")+1:]
		assert.Equal(t, lastWord+want+"\n", offered, typed)
	}
}

// completed has what a tab adds to each line.
var completed = map[string]string{
	"barsat equ":                      "iv",
	"barsat help clos":                "ure",
	"barsat completion z":             "sh",
	"barsat solve --eng":              "ine",
	"barsat solve --engine pr":        "oduct",
	"barsat solve --json --engine=pr": "oduct",
	"barsat draw --to sv":             "g",
	"barsat learn --algorithm lsh":    "arp",
	"barsat learn --target collec":    "tor.go",
	"barsat convert collec":           "tor.go",
}

func runShell(t *testing.T, shell string, args ...string) string {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, shell, args...)
	cmd.Env = append(cmd.Environ(), "HOME="+t.TempDir(), "TERM=xterm")
	out, err := cmd.Output()
	require.NoError(t, err, "%s", out)
	return string(out)
}
