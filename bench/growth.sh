#!/bin/sh
# Runs each job at a usual size and at ten times that, and prints a Markdown table of
# CPU time and peak memory. It fails if a job does. It needs barsat on PATH, and GNU
# time. PERCENT scales all sizes.
set -eu
percent=${PERCENT:-100}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# measure COMMAND... prints a cell of the table.
measure() {
	/usr/bin/time -o usage -f '%U %S %M' "$@" >output 2>errors || { cat errors >&2; exit 1; }
	awk '{ printf " %.2f s, %d MiB |", $1 + $2, $3 / 1024 }' usage
}

# row TITLE SIZE JOB [ARGUMENT] runs `JOB SIZE ARGUMENT`, and again with ten times SIZE.
row() {
	size=$(($2 * percent / 100))
	printf '| %s | %d |' "$1" "$size"
	"$3" "$size" "${4:-}"
	"$3" "$((size * 10))" "${4:-}"
	echo
}

# write SIZE PROGRAM runs the statements of an awk PROGRAM, with n set to SIZE.
write() {
	awk -v n="$1" "BEGIN { $2 }"
}

family() {
	barsat generate "$2" "$1" -o batch
	measure barsat solve --batch <batch
}

# proof SIZE refutes a word of about SIZE letters, whose last letter uses the wrong binder.
proof() {
	echo 'regex: (|a a + |b b)* (|a |b b + |b |a a)' >last.bar
	write "$1" 'for (; n > 0; n -= 2) printf "|x x "; print "|x |y x"' >word.txt
	measure barsat solve last.bar --proof no <word.txt
}

lines() {
	write "$1" 'print "kind: machine\ninitial: q0"
		print "q0 put(x) / ok -> q1(x)"
		for (i = 1; i < n; i++) print "q" i "(a) put(x) / old(a) -> q" i % (n - 1) + 1 "(x)"' >model.ra
	measure barsat equiv model.ra model.ra
}

registers() {
	write "$1" 'for (i = 1; i < n; i++) rest = rest ", r" i
		print "kind: machine\ninitial: empty"
		print "empty fill(r0" rest ") / ok -> full(r0" rest ")"
		print "full(r0" rest ") put(x) / old(r0) -> full(" substr(rest, 3) ", x)"' >model.ra
	measure barsat equiv model.ra model.ra
}

# mealy SIZE COMMAND writes a machine, and a copy with other outputs and targets in a few states.
mealy() {
	for wrong in 0 1; do
		write "$1" 'print "initial: q0"
			for (q = 0; q < n; q++) for (i = 0; i < 10; i++) {
				slip = '"$wrong"' && q % 25 == 24 && i == q % 10
				print "q" q " i" i " / o" (q * q + i * q + slip * (q % 2)) % 7 " -> q" (q * 7 + i + 1 + slip) % n
			}' >"model$wrong.ra"
	done
	case $2 in
	diff) measure sh -c 'barsat diff model0.ra model1.ra; [ $? -le 1 ]' ;;
	minimize) measure barsat convert model1.ra --minimize ;;
	report) measure barsat report model0.ra --never 'i1 / o1; i2 / o2' ;;
	esac
}

rules() {
	write "$1" 'while (n--) print "rule " n ": not put(x); take(x) if x != " n' >slot.rules
	measure barsat check slot.ra --rules slot.rules --junit rules.xml
}

constants() {
	write "$1" 'printf "initial: p\nconstants:"; for (i = 0; i < n; i++) printf " c%d", i
		for (i = 0; i < n; i++) printf "\np get(c%d) / page%d -> p", i, i' >model.ra
	write "$1" 'for (i = 0; i < n; i++) printf "get(c%d) / page%d; ", i, i' >trace
	measure barsat accepts model.ra <trace
}

cat >slot.ra <<-END
	kind: machine
	initial: free
	free     put(x) / ok  -> held(x)
	held(a)  take(a) / ok -> free
END

# events SIZE TRACES writes a log that slot.ra passes, with its traces interleaved.
events() {
	write "$1" 'for (i = 0; i < n; i++) {
		turn = int(i / '"$2"'); user = i % '"$2"'
		printf "{\"user\":\"u%d\",\"op\":\"%s\",\"key\":\"k%d-%d\"}\n", user, turn % 2 ? "take" : "put", user, turn / 2
	}' >log.jsonl
}

onLog() {
	measure barsat "$@" log.jsonl --event '{op}({key}) / ok' --by user
}

longLog() {
	events "$1" 100
	onLog monitor slot.ra
}

openTraces() {
	events "$1" "$1"
	onLog monitor slot.ra
}

record() {
	write "$1" 'printf "{\"user\":\"u\",\"op\":\"put\",\"key\":\""; while (n--) printf "k"; print "\"}"' >log.jsonl
	onLog monitor slot.ra
}

inferFromLog() {
	events "$1" "$(($1 / 10))"
	onLog infer
}

# requests SIZE LOGS deals timed events out to several logs. One request in 100 is never answered.
requests() {
	rm -f ./*.log
	write "$1" 'for (i = 0; i < n; i++) {
		id = int(i / 2)
		printf "t=%d id=%d op=%s\n", i, id, (i % 2 == 0 ? "req" : id % 100 ? "resp" : "crash") >(i % '"$2"' ".log")
	}'
}

# onRequests ARGUMENT... takes the exit status of a fault for success.
onRequests() {
	measure sh -c '"$@" || [ $? = 1 ]' sh barsat "$@" ./*.log --event '{op}({id})' --time t
}

stream() {
	requests "$1" 1
	onRequests monitor --never 'req(i); not resp(i) within 5s' --by id --idle 1m
}

everyFault() {
	requests "$1" 1
	onRequests monitor --never 'req(i); not resp(i)' --all --summary
}

merged() {
	requests "$(($1 * 1000))" "$1"
	onRequests monitor --never 'resp; req' --by id --idle 1m
}

inferWithNoise() {
	requests "$1" 1
	onRequests infer --by id --noise 0.02
}

sample() {
	write "$1" 'for (i = 1; i <= n; i++) {
		word = ""
		for (rest = i; rest; rest = int(rest / 2)) word = word (rest % 2 ? " b" : " a")
		print (i % 7 ? "no" : "yes") word
	}' >words.sample
	measure barsat infer words.sample
}

reply() {
	write "$1" 'while (n--) printf "r"; print ""' >reply.txt
	cat >driver.toml <<-'END'
		start = "while read -r line; do cat reply.txt; done"
		reset = "reset"
		inputs = { get = "get" }
	END
	measure barsat learn --driver driver.toml --random-tests 10
}

description() {
	write "$1" 'print "openapi: 3.1.0\npaths:"
		for (i = 0; i < n / 2; i++) {
			name = sprintf("%c%c", 97 + i % 26, 97 + i / 26 % 26)
			print "  /" name ": {post: {responses: {201: {content: {application/json: {schema: {properties: {id: {}}}}}}}}}"
			print "  /" name "/{id}: {delete: {}}"
		}' >api.yaml
	measure barsat driver api.yaml --url http://127.0.0.1:1
}

listInReply() {
	write "$1" 'printf "{\"items\": [\n"; while (n--) printf "{\"id\": %d, \"by\": \"a\\u002Bsecret\"},\n", n; print "{}]}\nEND"' >reply.txt
	cat >driver.toml <<-'END'
		start = "while read -r line; do cat reply.txt; done"
		greeting = ""
		until = "^END$"
		isolate = true
		inputs.list = { send = "list {env.TOKEN}", fields = { "items.#.id" = "item" } }
		inputs.text = { send = "list", keep = "items.0.by" }
	END
	measure env TOKEN=a+secret barsat learn --driver driver.toml --test-budget 10 --max-reply 10000000
}

clients() {
	write "$1" 'printf "clients = [\"c\""; while (n-- > 1) printf ", \"c%d\"", n; print "]"' >driver.toml
	cat >>driver.toml <<-'END'
		start = "cat"
		greeting = ""
		ping = { send = "ping", expect = "ping" }
		isolate = true
		inputs.say = "say {word}"
	END
	measure barsat learn --driver driver.toml --test-budget 1000
}

testedQueue() {
	cat >queue.ra <<-END
		initial: none
		none       put(x) / ok    -> one(x)
		none       get / empty    -> none
		one(a)     put(x) / ok    -> two(a, x)
		one(a)     get / value(a) -> none
		two(a, b)  put(x) / full  -> two(a, b)
		two(a, b)  get / value(a) -> one(b)
	END
	measure barsat test queue.ra --list --test-budget "$1"
}

echo '| job | size | CPU time, peak memory | at ten times the size |'
echo '|---|--:|--:|--:|'
row '`solve`: letters of a word' 100000 family long
row '`solve`: nodes of a tree' 100000 family tree
row '`solve`: letters of a stem and of a loop' 10000 family lasso
row '`solve`: bits of two adders' 150 family adders
row '`solve --proof`: letters of a word' 10000 proof
row '`equiv`: transitions of a machine' 20000 lines
row '`equiv`: registers and arguments' 900 registers
row '`diff`: states of two Mealy machines, with ten inputs' 100 mealy diff
row '`convert --minimize`: states of a Mealy machine' 2000 mealy minimize
row '`report`: states of a Mealy machine' 2000 mealy report
row '`check`: rules' 900 rules
row '`accepts`: constants of one input, and steps' 4000 constants
row '`monitor`: events' 100000 longLog
row '`monitor`: open traces' 100000 openTraces
row '`monitor`: bytes of a record' 1000000 record
row '`monitor --idle`: events, with a deadline' 500000 stream
row '`monitor --all`: events of one trace' 100000 everyFault
row '`monitor --time`: logs of 1,000 events' 100 merged
row '`infer`: events' 100000 inferFromLog
row '`infer --noise`: events with no outputs' 100000 inferWithNoise
row '`infer`: words of a sample' 10000 sample
row '`learn`: bytes of a reply' 100000 reply
row '`test --list`: inputs of `--test-budget`' 100000 testedQueue
row '`learn`: items of a list in a reply' 10000 listInReply
row '`learn`: clients' 6 clients
row '`driver`: operations' 100 description
