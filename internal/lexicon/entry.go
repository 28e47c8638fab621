package lexicon

import (
	"slices"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// EntryWith returns an entry of surface that is spelled or spoken as reading:
// prefer if it is one; or zero.
func (l *Lexicon) EntryWith(surface string, reading []mora.Mora, prefer int32) int32 {
	reads := func(entry int32) bool {
		r := &l.Records[entry]
		return slices.Equal(l.Spoken(r), reading) || slices.Equal(l.Spelled(r), reading)
	}
	first, end := l.Find(surface)
	if first <= prefer && prefer < end && reads(prefer) {
		return prefer
	}
	for entry := first; entry < end; entry++ {
		if reads(entry) {
			return entry
		}
	}
	return 0
}
