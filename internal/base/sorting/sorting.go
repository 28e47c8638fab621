// Package sorting sorts a long list that is mostly in order, in little more than one pass.
package sorting

import "slices"

// NearlySorted sorts s, not stably. It takes out the elements that are out of order, sorts those, and merges them back.
func NearlySorted[E any](s []E, compare func(a, b *E) int) {
	var strays []E
	kept := 0
	for i := range s {
		if kept > 0 && compare(&s[kept-1], &s[i]) > 0 { // either may be the one that is out of place
			kept--
			strays = append(strays, s[kept], s[i])
			continue
		}
		if kept != i {
			s[kept] = s[i]
		}
		kept++
	}
	order := make([]*E, len(strays))
	for i := range strays {
		order[i] = &strays[i]
	}
	slices.SortFunc(order, compare)
	for end := len(s); len(order) > 0; end-- {
		if last := order[len(order)-1]; kept == 0 || compare(&s[kept-1], last) <= 0 {
			s[end-1], order = *last, order[:len(order)-1]
		} else {
			kept--
			s[end-1] = s[kept]
		}
	}
}
