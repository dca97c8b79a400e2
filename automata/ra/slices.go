package ra

import "slices"

// each returns f of each item, or nil if there are none.
func each[T, U any](items []T, f func(T) U) []U {
	if len(items) == 0 {
		return nil
	}
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// keep returns the items that are marked.
func keep[T any](items []T, marked []bool) []T {
	count := 0
	for i := range items {
		if marked[i] {
			count++
		}
	}
	kept := slices.Grow([]T(nil), count)
	for i, item := range items {
		if marked[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

// renumber returns the index that each marked item has after keep.
func renumber(marked []bool) []int {
	numbers, n := make([]int, len(marked)), 0
	for i := range marked {
		numbers[i] = n
		if marked[i] {
			n++
		}
	}
	return numbers
}

// repeat returns the first item that equals an earlier one.
func repeat[T comparable](items []T) (item T, found bool) {
	seen := make(map[T]bool, len(items))
	for _, item := range items {
		if seen[item] {
			return item, true
		}
		seen[item] = true
	}
	return item, false
}
