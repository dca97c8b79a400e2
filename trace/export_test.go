package trace

// SweepAt spares a test the opening of manyTraces.
func (m *Monitor) SweepAt(traces int) { m.sweepAt = traces }
