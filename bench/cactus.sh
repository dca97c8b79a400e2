#!/bin/sh
# Races the engines on three sizes of each family, and prints a cactus plot as SVG:
# how many problems each engine solves within a time. It fails if two engines ever
# disagree. It needs barsat and cadical on PATH.
set -eu
limit=${MILLISECONDS:-2000} # for one engine on one problem
count=${SIZES:-3}           # of each family
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

while read -r family sizes; do
	for size in $(echo "$sizes" | cut -d" " -f "1-$count"); do
		barsat generate "$family" "$size" --standalone
	done
done >"$work/batch" <<-END
	learner 3
	long 1000 10000 100000
	tight 30 300 3000
	late 20 60 200
	hall 10 30 100
	hall2 10 30 100
	pigeons 10 30 60
	hamilton 20 40 60
	cnf 50 100 150
	sparse 100 1000 10000
	deadend 100 1000 10000
	same 100 10000 100000
	pinned 100 10000 100000
	far 200 2000 20000
	core 1500 15000 150000
	cores 2 6 20
	lasso 300 3000 30000
	orbit 100 1000 10000
	rotate 3 12 100
	shift 5 20 80
	finitely 10 30 100
	modulo 10 30 100
	tree 1000 10000 100000
	wide 200 2000 20000
	myciel 3 4 5
	pool 3 4 5
	queen 5 6 7
	registers 100 1000 10000
	parity 12 20 28
	checksum 8 10 12
	binpack 5 6 7
	adders 10 50 150
	nonogram 10 15 20
	schur 20 30 42
	equations 20 30 40
END

status=0
barsat compare "$work/batch" --csv --timeout "${limit}ms" --solver cadical >"$work/results" || status=$?
[ "$status" = 0 ] || [ "$status" = 3 ] || exit "$status" # 3: no engine solved some problem

sed 1d "$work/results" | LC_ALL=C sort -t, -k2,2 -k6,6n | LC_ALL=C awk -F, -v limit="$limit" -f "$(dirname "$0")/cactus.awk"
