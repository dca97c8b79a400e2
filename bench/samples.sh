#!/bin/sh
# Infers a smallest DFA for each sample that is given, and prints how many were proved
# minimal, with the median and the longest CPU time. It needs barsat on PATH, and GNU time.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
: >"$work/times"
for sample; do
	/usr/bin/time -o "$work/usage" -f '%U %S' barsat infer "$sample" --json >"$work/result" || continue
	if grep -q '"minimal":true' "$work/result"; then
		awk '{ print $1 + $2 }' "$work/usage" >>"$work/times"
	fi
done
sort -n "$work/times" | awk -v all=$# '{ time[NR] = $1 }
	END { printf "%d of %d proved; median %.2f s, slowest %.2f s\n", NR, all, time[int((NR + 1) / 2)], time[NR] }'
