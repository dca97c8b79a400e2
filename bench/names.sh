#!/bin/sh
# Times learning and inclusion as the number of live names grows, and prints a Markdown table of
# CPU seconds. A row ends at the first size that takes too long. It needs barsat on PATH, and GNU time.
set -eu
limit=${LIMIT:-20} # CPU seconds for one size
sizes=${SIZES:-4 5 6 7 8 9}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# In these automata a state is a set of names, as the bits of a number.
sets='function has(set, i) { return int(set / 2 ^ i) % 2 }
function union(a, b, i, u) { for (i = 0; i < k; i++) if (has(a, i) || has(b, i)) u += 2 ^ i; return u + 0 }'

# terms K writes the closed lambda-terms with at most K variables free in any subterm.
terms() {
	awk -v k="$1" "$sets"' BEGIN {
		print "kind: tree\nfinal: s0"
		for (i = 0; i < k; i++) print "x" i ".var -> s" 2 ^ i
		for (s = 0; s < 2 ^ k; s++) {
			for (i = 0; i < k; i++) print "|x" i ".lam(s" s ") -> s" s - has(s, i) * 2 ^ i
			for (t = 0; t < 2 ^ k; t++) print "app(s" s ", s" t ") -> s" union(s, t)
		}
	}'
}

# sessions K KIND writes up to K sessions that end in any order. In a word they are also used;
# in a lasso, infinitely often none is open.
sessions() {
	awk -v k="$1" -v kind="$2" "$sets"'
	function step(s, action, letter, to) { print "s" s " " action " -> " action s "\n" action s " " letter " -> s" to }
	BEGIN {
		print "kind: " kind "\ninitial: s0"
		for (s = 0; s < 2 ^ k; s++) {
			if (kind == "nfa" || s == 0) final = final " s" s
			for (i = 0; has(s, i); ) i++
			if (i < k) step(s, "open", "|x" i, s + 2 ^ i)
			for (i = 0; i < k; i++) {
				if (has(s, i)) step(s, "close", "x" i, s - 2 ^ i)
				if (has(s, i) && kind == "nfa") step(s, "use", "x" i, s)
			}
		}
		print "final:" final
	}'
}

# measure STATUS ARGUMENT... prints the CPU seconds of barsat, and fails unless it exits with STATUS.
measure() {
	want=$1 status=0
	shift
	(ulimit -t "$limit" && exec /usr/bin/time -o usage -f '%U %S' barsat "$@") >output 2>&1 || status=$?
	[ "$status" = "$want" ] && awk 'END { printf " %.2f |", $1 + $2 }' usage
}

learnTerms() { terms "$1" >a.bar && measure 0 learn --target a.bar --constants _; }
learnWords() { sessions "$1" nfa >a.bar && measure 0 learn --target a.bar --constants 'open use close'; }
learnLassos() { sessions "$1" buchi >a.bar && measure 0 learn --target a.bar --constants 'open close'; }
oneTooMany() { terms "$1" >a.bar && terms "$(($1 - 1))" >b.bar && measure 1 subset a.bar b.bar; }

# row TITLE JOB
row() {
	printf '| %s |' "$1"
	job=$2
	for size in $sizes; do
		"$job" "$size" || { printf ' – |'; job=false; }
	done
	echo
}

echo "| names |$(echo "$sizes" | sed 's/[0-9][0-9]*/ & |/g; s/  / /g')"
echo "|---|$(echo "$sizes" | sed 's/[0-9][0-9]* */--:|/g')"
row '`learn`: closed λ-terms' learnTerms
row '`learn`: sessions, as words' learnWords
row '`learn`: sessions, as lassos' learnLassos
row '`subset`: closed λ-terms, in those with one name fewer' oneTooMany
