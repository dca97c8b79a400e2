// Lru is a harness that lets barsat learn a real cache of capacity two.
// docs/reference/systems.md walks through it.
package main

import (
	"bufio"
	"flag"
	"fmt"
	"os"
	"strings"

	lru "github.com/hashicorp/golang-lru/v2"
)

var peek = flag.Bool("peek", false, "have a bug: a hit does not count as a use")

// possible plays a trace of pairs, such as put |k hit k, on a new cache.
func possible(trace []string) bool {
	cache, _ := lru.New[string, bool](2) // it fails only for a size below 1
	for ; len(trace) >= 2; trace = trace[2:] {
		action := trace[0]
		key, fresh := strings.CutPrefix(trace[1], "|")
		var held bool // the cache's own word: a harness must not keep its own list
		switch {
		case action == "put":
			held = cache.Contains(key)
			cache.Add(key, true)
		case action == "hit" && *peek:
			_, held = cache.Peek(key)
		case action == "hit":
			_, held = cache.Get(key)
		}
		if !held && (action != "put" || !fresh) {
			return false
		}
	}
	return len(trace) == 0
}

func main() {
	flag.Parse()
	lines := bufio.NewScanner(os.Stdin)
	for lines.Scan() {
		line := lines.Text()
		if line == "ε" || possible(strings.Fields(line)) {
			fmt.Println("yes")
		} else {
			fmt.Println("no")
		}
	}
}
