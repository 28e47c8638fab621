package render

import (
	"encoding/binary"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech/mora"
)

// token is a string of at most seven bytes, with its length in the top byte.
// Appending one is a single store, where a string costs a call to memmove.
type token uint64

func newToken(s string) token {
	var b [8]byte
	if copy(b[:7], s) < len(s) {
		panic("render: the spelling " + s + " is too long")
	}
	b[7] = byte(len(s))
	return token(binary.LittleEndian.Uint64(b[:]))
}

// append adds t to dst. It may overwrite up to eight bytes of dst's spare capacity.
func (t token) append(dst []byte) []byte {
	return binary.LittleEndian.AppendUint64(dst, uint64(t))[:len(dst)+int(t>>56)]
}

// moraTables holds the spellings that the busiest formats use, by mora.
type moraTables struct {
	katakana, hiragana     [256]token
	phones, devoicedPhones [256]token // each ends with a space
}

var tables = sync.OnceValue(func() *moraTables {
	t := new(moraTables)
	for i := range mora.Count() {
		m := mora.Mora(i)
		s := m.Spellings()
		t.katakana[m] = newToken(m.String())
		t.hiragana[m] = newToken(strings.Map(mora.Hiragana, m.String()))
		onset := strings.TrimLeft(m.Consonant()+" ", " ")
		t.phones[m] = newToken(onset + s.Vowel + " ")
		t.devoicedPhones[m] = newToken(onset + devoicedVowel(m) + " ")
	}
	return t
})

// devoicedVowel returns Open JTalk's name for the vowel of m when it is devoiced.
func devoicedVowel(m mora.Mora) string {
	if v := m.Vowel(); v != mora.None {
		return "AIUEO"[v-1 : v]
	}
	return m.Spellings().Vowel
}

// firstRune splits s after its first character.
func firstRune(s string) (first, rest string) {
	_, n := utf8.DecodeRuneInString(s)
	return s[:n], s[n:]
}
