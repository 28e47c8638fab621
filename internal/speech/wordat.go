package speech

// WordAt returns the index of the word that holds the byte at offset. It looks first
// around index near, as callers mostly go from left to right.
func WordAt(words []Word, offset int32, near int) int {
	for i := max(near-1, 0); i < min(near+3, len(words)); i++ {
		if w := &words[i]; w.Start <= offset && offset < w.End {
			return i
		}
	}
	lo, hi := 0, len(words)-1
	for lo < hi {
		if mid := (lo + hi) / 2; words[mid].End <= offset {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo
}
