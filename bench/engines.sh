#!/bin/sh
# Times each engine on three sizes of each family, and prints Markdown tables: the totals, and for
# the middle size the milliseconds of CPU time and the size of the formulas. With CACTUS=FILE it
# also draws all sizes as SVG. It fails if two engines ever disagree. It needs barsat, cadical and
# hyperfine on PATH. Arguments such as hall:10,60,100 choose other batches.
set -eu
limit=${LIMIT:-2} # CPU seconds for one engine on one batch
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

hard="myciel:4,5,6 pool:3,4,5 queen:6,7,8 registers:100,1000,10000 parity:20,28,40 checksum:8,10,12 binpack:6,7,8 adders:50,150,400
	nonogram:15,20,25 schur:30,42,44 equations:30,40,50 golomb:6,7,8 network:30,40,50 dominating:40,50,60"
# shellcheck disable=SC2086 # a word for each family
[ $# -gt 0 ] || set -- learner:10,100,1000 long:1000,10000,100000 tight:30,300,3000 late:20,60,200 \
	hall:10,30,100 hall2:10,30,100 pigeons:10,30,60 hamilton:20,40,60 cnf:50,100,150 sparse:100,1000,10000 \
	deadend:100,1000,10000 same:100,10000,100000 pinned:100,10000,100000 far:200,2000,20000 core:1500,15000,150000 cores:2,6,20 \
	lasso:300,3000,30000 orbit:100,1000,10000 rotate:3,12,100 shift:5,20,80 finitely:10,30,100 modulo:10,30,100 \
	tree:1000,10000,100000 wide:200,2000,20000 \
	$hard

flags() {
	case $1 in
	gini) echo --engine sat ;;
	cadical) echo --engine sat --solver cadical ;;
	plain) echo --engine sat --no-pruning ;;
	*) echo --engine "$1" ;;
	esac
}

# measure ENGINE prints the milliseconds, the variables and the clauses, or nothing if it met a limit.
measure() {
	solve="barsat solve --batch --jobs 1 $(flags "$1") <batch >answers 2>errors"
	(cd "$work" && hyperfine --runs 1 --style none --export-csv run.csv --shell none "sh -c 'ulimit -t $limit; $solve; echo \$? >status'" 2>/dev/null)
	status=$(cat "$work/status")
	if [ "$status" = 2 ] && ! grep -q 'exit status 137' "$work/answers"; then # 137: cadical was killed at the limit
		cat "$work/errors" "$work/answers" >&2
		exit 1
	fi
	[ "$status" = 0 ] || return 0
	grep -o '"status":"[a-z-]*"' "$work/answers" >"$work/statuses"
	[ -e "$work/agreed" ] || cp "$work/statuses" "$work/agreed"
	cmp -s "$work/statuses" "$work/agreed" || { echo "$1 disagrees on $family $size" >&2; exit 1; }
	formulas=$(grep -o '"variables":[0-9]*,"clauses":[0-9]*' "$work/answers" | awk -F'[:,]' '{ v += $2; c += $4 } END { print v + 0 "," c + 0 }')
	awk -F, -v limit="$limit" -v formulas="$formulas" 'NR == 2 && (s = $(NF-3) + $(NF-2)) <= limit { print 1000 * s "," formulas }' "$work/run.csv"
}

# Each line of runs has the batch, its rank in its family, the engine, and what measure prints.
for batches; do
	family=${batches%:*} rank=0 beaten=
	for size in $(echo "${batches#*:}" | tr , ' '); do
		rank=$((rank + 1))
		barsat generate "$family" "$size" >"$work/batch"
		rm -f "$work/agreed"
		for engine in auto product gini cadical plain; do
			case $beaten in
			*" $engine"*) result= ;; # by a smaller size
			*) result=$(measure "$engine") ;;
			esac
			[ -n "$result" ] || beaten="$beaten $engine"
			echo "$family $size,$rank,$engine,$result"
		done
	done
done >"$work/runs"

if [ -n "${CACTUS:-}" ]; then
	LC_ALL=C sort -t, -k4,4n "$work/runs" | LC_ALL=C awk -F, -v limit="$((1000 * limit))" -f "$here/cactus.awk" >"$CACTUS"
fi

# total NAME reads runs, and prints how many each engine solves, with its PAR-2.
total() {
	awk -F, -v name="$1" -v limit="$limit" '!($3 in runs) { engines[++n] = $3 }
		{ runs[$3]++; solved[$3] += $4 != ""; seconds[$3] += $4 == "" ? 2 * limit : $4 / 1000 }
		END {
			for (i = 1; i <= n; i++) row = row sprintf(" %d, %.0f s |", solved[engines[i]], seconds[engines[i]])
			if (n) print "| " runs["auto"] " " name " |" row
		}'
}

echo '| solved, and PAR-2 | auto | product | gini | CaDiCaL | gini, plain encoding |'
echo '|---|--:|--:|--:|--:|--:|'
total 'batches in all' <"$work/runs"
for batches in $hard; do grep "^${batches%:*} " "$work/runs" || true; done | total 'of the hard families'
echo
echo '| batch | auto | product | gini | CaDiCaL | gini, plain encoding |'
echo '|---|--:|--:|--:|--:|--:|'
awk -F, '$2 == 2 {
	row = row ($4 == "" ? " – |" : sprintf(" %.0f |", $4))
	if ($3 == "plain") { print "| `" $1 "` |" row; row = "" }
}' "$work/runs"
echo
echo '| batch | variables | clauses | plain: variables | plain: clauses |'
echo '|---|--:|--:|--:|--:|'
awk -F, '$2 == 2 && $3 == "gini" { variables = $5; clauses = $6 }
	$2 == 2 && $3 == "plain" && variables && $5 { print "| `" $1 "` | " variables " | " clauses " | " $5 " | " $6 " |" }' "$work/runs"
