package quota

const (
	// soloSteps is how long a race stays on one core. Most are over by then, in about a
	// millisecond, and would only lose by waking others.
	soloSteps = 1 << 19
	// A worker that runs ahead keeps its core for a batch of reports. A batch is a small
	// part of what the worker has done, since the race may wait that long for its first
	// report, and lasts from about a quarter of a millisecond to twenty.
	batchesPerRun, leastBatch, largestBatch = 32, 4, 512
	// batchesAhead bounds the work that is done in vain.
	batchesAhead = 8
)

// cores has a token for each idle core. Whatever runs holds one, and the search that
// made the meter holds the first.
type cores chan struct{}

func (c cores) acquire() { <-c }
func (c cores) release() { c <- struct{}{} }

// SetJobs lets the races on m use so many cores in all. Their answers stay the same.
func (m *Meter) SetJobs(jobs int) {
	m.cores = nil
	if jobs <= 1 {
		return
	}
	const mostJobs = 64 // more than there are workers
	m.cores = make(cores, min(jobs, mostJobs))
	for range cap(m.cores) - 1 {
		m.cores.release()
	}
}

// useSpareCores lets the independent workers of a long race run ahead.
func (r *race[T]) useSpareCores() {
	m := r.meter
	if m.cores == nil || m.spent-r.start < soloSteps || len(r.runners) == 1 {
		return
	}
	for _, w := range r.runners {
		if w.Independent && w.lead == nil {
			w.start(m)
			w.lead = &lead{cores: m.cores, batches: make(chan []report, batchesAhead)}
			go w.lead.run(w.coroutine)
		}
	}
}

// A lead holds the reports that a worker has made ahead of its turns. The race takes them
// as the shares say, so a worker with a small share soon waits, and leaves its core to others.
type lead struct {
	cores   cores
	batches chan []report
	batch   []report // what is left of the last one taken
}

// run makes reports until the worker ends, which it does once it is interrupted.
func (l *lead) run(c *coroutine) {
	defer close(l.batches)
	for finished := false; !finished; {
		size := min(max(c.meter.spent/quantum/batchesPerRun, leastBatch), largestBatch)
		batch := make([]report, 0, size)
		l.cores.acquire()
		for len(batch) < cap(batch) && !finished {
			r := c.advance()
			batch = append(batch, r)
			finished = r.finished
		}
		l.cores.release()
		l.batches <- batch
	}
}

func (l *lead) next() report {
	if len(l.batch) == 0 {
		l.batch = l.take()
	}
	r := l.batch[0]
	l.batch = l.batch[1:]
	return r
}

// take returns the next batch, or nil after the last. It lends its core while it waits.
func (l *lead) take() []report {
	select {
	case batch := <-l.batches:
		return batch
	default:
		l.cores.release()
		defer l.cores.acquire()
		return <-l.batches
	}
}

// drain waits until the worker has ended.
func (l *lead) drain() {
	for batch := l.take(); batch != nil; {
		batch = l.take()
	}
}
