package markup

import (
	"strings"
	"unicode"

	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/hint"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// hint gives a reading to b.plain[start:end], less the white space around that.
func (b *builder) hint(start, end int, h Hint) {
	if n := len(b.hints); n > 0 {
		start = min(max(start, int(b.hints[n-1].End)), end)
	}
	base := strings.TrimLeftFunc(b.text()[start:end], unicode.IsSpace)
	start = end - len(base)
	if base = strings.TrimRightFunc(base, unicode.IsSpace); base != "" && h.Reading != "" && (!h.Ruby || !b.NoRuby) {
		h.Span = span(start, start+len(base))
		b.hints = append(b.hints, h)
	}
}

// ruby gives b.plain[start:end] the reading that is written over it, if that is kana.
func (b *builder) ruby(start, end int, written string) { b.spell(start, end, kana(written), true) }

// maxSpelled bounds the base, in bytes, in which spell looks for particles.
const maxSpelled = 256

// spell is hint for a reading that is a spelling. A は or へ that it shares with the base is
// left out of the hint, as only its context tells its sound: 今日は spelled こんにちは.
func (b *builder) spell(start, end int, reading string, ruby bool) {
	add := func(end int, reading string) {
		h := Hint{Reading: reading, Ruby: ruby}
		if ruby {
			h.Others = modernReadings(reading)
		}
		b.hint(start, end, h)
	}
	for end-start <= maxSpelled && !strings.Contains(reading, "'") {
		inBase, inReading := sharedParticle(b.text()[start:end], reading)
		if inBase <= 0 {
			break
		}
		add(start+inBase, reading[:inReading])
		start, reading = start+inBase+len("は"), reading[inReading+len("は"):]
	}
	add(end, reading)
}

// sharedParticle finds the first は or へ of base, and the same one in its reading. It returns -1 if it cannot.
func sharedParticle(base, reading string) (inBase, inReading int) {
	if inBase = strings.IndexAny(base, "はへ"); inBase <= 0 {
		return -1, -1
	}
	particle, last := base[inBase:inBase+len("は")], inBase+len("は") == len(base)
	for at := range reading {
		if at == 0 || !strings.HasPrefix(reading[at:], particle) || last != (at+len(particle) == len(reading)) {
			continue
		}
		if strings.Count(reading[at:], particle) == strings.Count(base, particle) || hint.Fits(base[:inBase], reading[:at], nil) {
			return inBase, at
		}
	}
	return -1, -1
}

// kana returns a reading as a hint takes it, or "" if it is not kana: ruby also
// carries translations and dots for emphasis.
func kana(written string) string {
	if len(written) > maxCapture {
		return ""
	}
	reading := strings.Map(func(r rune) rune {
		switch {
		case r == '’':
			return '\''
		case unicode.IsSpace(r) || strings.ContainsRune("・=゠", r):
			return -1
		}
		return r
	}, normalize.String(written))
	head, tail, _ := strings.Cut(reading, "'")
	if first, size := mora.Next(head); size == 0 || first == mora.Long || !isMorae(head) || !isMorae(tail) {
		return ""
	}
	return strings.Clone(reading)
}

func isMorae(s string) bool {
	for s != "" {
		_, size := mora.Next(s)
		if size == 0 {
			return false
		}
		s = s[size:]
	}
	return true
}
