package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneCollector lets a small heap grow freely, which saves time, and holds a
// large one tight, which keeps a search at its default limit under 2 GiB.
// GOGC overrides it.
func tuneCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	retune(0)
}

// retune lets the heap grow by about headroom before the next collection.
func retune(liveBytes uint64) {
	const (
		headroom     = 128 << 20
		leastPercent = 25
		mostPercent  = 400
	)
	percent := 100 * headroom / max(liveBytes, 1)
	debug.SetGCPercent(int(min(max(percent, leastPercent), mostPercent)))
	afterCollection(func() {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		retune(sample[0].Value.Uint64())
	})
}

func afterCollection(f func()) {
	garbage := new([32]byte) // a tiny object might share its block with a live one
	runtime.AddCleanup(garbage, func(f func()) { f() }, f)
}
