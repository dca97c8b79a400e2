#!/bin/sh
# Races the engines on each family, and prints two Markdown tables: milliseconds
# for the whole batch, and the size of its formulas. It fails if two engines ever
# disagree. It needs barsat and cadical on PATH. Arguments such as hall:60 choose
# other batches.
set -eu
limit=${LIMIT:-5s} # for one engine on one problem
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
: >"$work/sizes"

[ $# -gt 0 ] || set -- learner:100 long:1000 long:100000 tight:300 late:200 hall:60 hall2:30 pigeons:30 hamilton:60 cnf:100 \
	sparse:1000 deadend:10000 same:10000 pinned:10000 far:20000 core:150000 cores:20 \
	lasso:300 lasso:100000 orbit:1000 rotate:12 shift:20 finitely:30 modulo:30 tree:10000 tree:1000000 wide:20000 \
	myciel:5 pool:4 queen:7 registers:1000 parity:28 checksum:10 binpack:7 adders:150 nonogram:20 schur:42 equations:40

for batch; do
	barsat generate "${batch%:*}" "${batch#*:}" -o "$work/batch"
	barsat compare "$work/batch" --summary --csv --timeout "$limit" --solver cadical >"$work/totals"
	awk -F, -v batch="${batch%:*} ${batch#*:}" -v sizes="$work/sizes" '
		NR > 1 { ms[$1] = $2 < $3 ? "–" : sprintf($6 < 10 ? "%.1f" : "%.0f", $6); variables[$1] = $4; clauses[$1] = $5 }
		END {
			print "| `" batch "` | " ms["auto"] " | " ms["product"] " | " ms["gini"] " | " ms["cadical"] " | " ms["plain"] " |"
			if (variables["gini"] && ms["gini"] != "–" && clauses["plain"])
				print "| `" batch "` | " variables["gini"] " | " clauses["gini"] " | " variables["plain"] " | " clauses["plain"] " |" >>sizes
		}' "$work/totals" >>"$work/times"
done

echo '| batch | auto | product | gini | CaDiCaL | gini, plain encoding |'
echo '|---|--:|--:|--:|--:|--:|'
cat "$work/times"
echo
echo '| batch | variables | clauses | plain: variables | plain: clauses |'
echo '|---|--:|--:|--:|--:|'
cat "$work/sizes"
