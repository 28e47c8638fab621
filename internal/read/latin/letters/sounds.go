package letters

import (
	"strings"
	"sync"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// The model writes sounds, not kana, because a letter seldom stands for a whole
// mora. A mora is its consonant and its vowel; these three have a byte each.
const specials = "-NQ" // indexed by mora.Long, mora.Nasal and mora.Geminate

const vowels = " aiueo" // indexed by mora.Vowel

// Sounds returns ms in the model's alphabet: カップ is "kaQpu".
func Sounds(ms []mora.Mora) string {
	var b strings.Builder
	for _, m := range ms {
		if m.Vowel() == mora.None {
			b.WriteByte(specials[m])
			continue
		}
		b.WriteString(m.Consonant())
		b.WriteByte(vowels[m.Vowel()])
	}
	return b.String()
}

// bySound maps a sound to its plainest spelling: the shortest, then the first.
var bySound = sync.OnceValue(func() map[string]mora.Mora {
	index := make(map[string]mora.Mora, mora.Count())
	for i := range mora.Count() {
		m := mora.Mora(i)
		s := Sounds([]mora.Mora{m})
		if old, ok := index[s]; !ok || len(m.String()) < len(old.String()) {
			index[s] = m
		}
	}
	return index
})

// appendMorae is the inverse of [Sounds]. It mends what is not Japanese: a
// consonant with no vowel gets one, and a mora that cannot stand where it is goes.
func appendMorae(dst []mora.Mora, sounds []byte) []mora.Mora {
	start := len(dst)
	for len(sounds) > 0 {
		m, n, ok := nextMora(sounds)
		sounds = sounds[n:]
		if !ok || m.Vowel() == mora.None && !canFollow(dst[start:], m) {
			continue
		}
		dst = append(dst, m)
	}
	if len(dst) > start && dst[len(dst)-1] == mora.Geminate {
		dst = dst[:len(dst)-1]
	}
	return dst
}

func canFollow(before []mora.Mora, special mora.Mora) bool {
	if len(before) == 0 {
		return false
	}
	last := before[len(before)-1]
	return last.Vowel() != mora.None || last == mora.Long && special == mora.Nasal
}

func nextMora(sounds []byte) (m mora.Mora, size int, ok bool) {
	index := bySound()
	for n := min(3, len(sounds)); n > 0; n-- {
		if m, ok := index[string(sounds[:n])]; ok {
			return m, n, true
		}
	}
	if len(sounds) > 1 && sounds[0] == sounds[1] {
		return 0, 1, false
	}
	for n := min(2, len(sounds)); n > 0; n-- {
		var buf [3]byte
		copy(buf[:], sounds[:n])
		switch string(sounds[:n]) {
		case "n":
			return mora.Nasal, n, true
		case "t", "d":
			buf[n] = 'o'
		case "ch", "j":
			buf[n] = 'i'
		default:
			buf[n] = 'u'
		}
		if m, ok := index[string(buf[:n+1])]; ok {
			return m, n, true
		}
	}
	return 0, 1, false
}
