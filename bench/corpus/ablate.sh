#!/bin/sh
# Runs the corpus once for each part of the tester that is switched off, and prints a Markdown
# table. The arguments go to the corpus. PARTS is a regular expression for the parts to try.
# Each part is cut out of a copy of its file, so the tester needs no switches.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

echo '| without | runs | wrong | inputs until right |'
echo '|---|--:|--:|--:|'
grep -E "^(${PARTS:-.*}) " <<'END' | while read -r part file edit; do
nothing suite.go s/^package suite$/& /
analogies suite.go /).analogies,/d
transitions suite.go /).transitions,/d
guards suite.go /).guards,/d
sequences suite.go /).sequences,/d
pairs suite.go /).pairs,/d
sinks suite.go /).sinks,/d
loops suite.go /).loops,/d
tour suite.go /).tour,/d
collision suite.go /).collision,/d
repeat suite.go /).repeat,/d
head-start schedule.go s/headStart = .*/headStart = 0/
pooling transitions.go s/maxPooled = .*/maxPooled = 1/
novelty steps.go s/novelty = .*/novelty = 0/
flushes checks.go s/if len(w.config.Values) < 2/if true/
drains checks.go s/w.drained(), //
probes checks.go s/v := range w.justDropped()/&[:0]/
ambiguous-uses checks.go s/if w.machine.Generic(w.config)/if true/
END
	source=$root/learn/machine/internal/suite/$file
	sed "$edit" "$source" >"$work/$file"
	if cmp -s "$source" "$work/$file"; then
		echo "$file no longer has the part $part" >&2
		exit 1
	fi
	printf '{"Replace": {"%s": "%s"}}' "$source" "$work/$file" >"$work/overlay"
	go build -C "$root" -overlay "$work/overlay" -o "$work/corpus" ./bench/corpus
	"$work/corpus" -until-right "$@" >"$work/report"
	awk -v part="$part" '$1 == "all" { print "| " part " | " $2 " | " $3 " | " $7 " |" }' "$work/report"
done
