#!/bin/sh
# Times `barsat subset` beside Spot's `autfilt --included-in`, on Büchi pairs that
# Spot generates, and prints a Markdown table of CPU seconds. It fails if the two
# ever disagree. It needs barsat, Spot's commands and hyperfine on PATH.
set -eu
limit=${LIMIT:-10} # CPU seconds for one pair
most=${PAIRS:-20}  # in one row
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# measure COMMAND prints its exit status and its CPU time.
measure() {
	hyperfine --runs 1 --ignore-failure --style none --export-json run.json --export-csv run.csv \
		--shell none "sh -c 'ulimit -t $limit; exec $1'" 2>/dev/null
	status=$(tr -d ' \n' <run.json | sed 's/.*"exit_codes":\[\([^]]*\)\].*/\1/')
	awk -F, -v status="$status" 'NR == 2 { print status, $(NF-3) + $(NF-2) }' run.csv
}

# row TITLE COUNT MAKER compares the pairs that `MAKER 1` to `MAKER COUNT` leave in a.hoa and b.hoa.
row() {
	for i in $(seq "$2" | head -n "$most"); do
		"$3" "$i"
		echo "$(measure 'barsat subset a.hoa b.hoa') $(measure 'autfilt -q --included-in=b.hoa a.hoa')"
	done | awk -v title="$1" '
		function decided(status) { return status == "0" || status == "1" }
		function refused(status) { return status == "2" || status == "3" } # at a limit of its own, not that on time
		function cell(side) {
			return sprintf("%.2f", time[side]) (late[side] ? " (" late[side] " out of time)" : "") (refusals[side] ? " (" refusals[side] " refused)" : "")
		}
		function count(side, status, seconds) {
			time[side] += seconds
			refusals[side] += refused(status)
			late[side] += !decided(status) && !refused(status)
		}
		{ count("barsat", $1, $2); count("spot", $3, $4); yes += $1 == "0" || $3 == "0" }
		decided($1) && decided($3) && $1 != $3 { print "they disagree on pair " NR " of: " title; exit 1 }
		END { print "| " title " | " NR " | " yes " | " cell("barsat") " | " cell("spot") " |" }'
}

random() {
	randaut p --ba --states "$states" --density "$density" --acc-probability 0.3 --seed "$1" >a.hoa
	randaut p --ba --states "$states" --density "$density" --acc-probability 0.3 --seed "$((1000 + $1))" >b.hoa
}

reduced() {
	random "$1"
	autfilt --ba --small a.hoa >b.hoa
}

translated() {
	formula=$(randltl "$propositions" --tree-size 25 --seed "$1")
	ltl2tgba --ba --high "$formula" >a.hoa
	ltl2tgba --ba --low --any "$formula" >b.hoa
}

fair() {
	formula=$(genltl --gh-r "$1")
	ltl2tgba --ba --high "$formula" >a.hoa
	ltl2tgba --ba --low --any "$formula" >b.hoa
}

michel() {
	genaut --m-nba "$1" >b.hoa
	autfilt --ba --small b.hoa >a.hoa
}

echo '| pairs | how many | included | barsat | Spot |'
echo '|---|--:|--:|--:|--:|'
states=15 density=0.2 && row 'random, 15 states' 20 random
states=30 density=0.1 && row 'random, 30 states' 10 random
states=100 density=0.02 && row 'random, 100 states, in its own reduction' 5 reduced
propositions=4 && row 'two translations of a random LTL formula, 4 propositions' 20 translated
propositions=10 && row 'the same, 10 propositions' 20 translated
row 'two translations of 1 to 5 fairness conditions' 5 fair
row "Michel's automata, 1 to 6" 6 michel
