package hint

import "github.com/jpserve/jpserve/internal/speech/mora"

// Fits reports whether kana are a possible reading of all of base. known is as for [Find].
func Fits(base, kana string, known func(surface string, reading []mora.Mora) bool) bool {
	c := candidate{kana: kana, style: ruby, known: known}
	return c.fits(base)
}
