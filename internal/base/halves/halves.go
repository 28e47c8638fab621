// Package halves sorts on two cores, with no more memory than on one.
package halves

import (
	"slices"
	"sync"
)

// SortFunc sorts s as [slices.SortFunc] does. It divides s about the median of a sample, and sorts both parts at once.
func SortFunc[E any](s []E, compare func(a, b E) int) {
	const sampled = 255
	if len(s) < 4*sampled {
		slices.SortFunc(s, compare)
		return
	}
	sample := make([]E, sampled)
	for i := range sample {
		sample[i] = s[i*(len(s)/sampled)]
	}
	slices.SortFunc(sample, compare)
	pivot, low, high := sample[sampled/2], 0, len(s)-1
	for { // it swaps only what is on the wrong side, so that runs which are in order stay so
		for low <= high && compare(s[low], pivot) < 0 {
			low++
		}
		for low <= high && compare(s[high], pivot) >= 0 {
			high--
		}
		if low > high {
			break
		}
		s[low], s[high] = s[high], s[low]
	}
	var wg sync.WaitGroup
	wg.Go(func() { slices.SortFunc(s[:low], compare) })
	slices.SortFunc(s[low:], compare)
	wg.Wait()
}
