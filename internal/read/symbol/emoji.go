package symbol

import (
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

const (
	joiner     = '\u200d'
	textStyle  = '\ufe0e'
	emojiStyle = '\ufe0f'
	keycap     = '\u20e3'
)

// emojiName is a row of data/symbol/emoji.tsv.
type emojiName struct{ spoken, spelled string }

var emojiNames = sync.OnceValue(func() map[string]emojiName {
	index := make(map[string]emojiName, 2048)
	for _, f := range table.Rows(data.SymbolEmoji) {
		index[f[0]] = emojiName{f[2], f[3]}
	}
	return index
})

func isSkinTone(r rune) bool { return 0x1f3fb <= r && r <= 0x1f3ff }
func isRegional(r rune) bool { return 0x1f1e6 <= r && r <= 0x1f1ff }
func isTag(r rune) bool      { return 0xe0020 <= r && r <= 0xe007f }
func isKey(r rune) bool      { return cjk.IsDigit(r) || r == '#' || r == '*' }

// isPictograph reports whether r is an emoji, or in a block kept for new ones.
func isPictograph(r rune) bool {
	switch {
	case 0x1f300 <= r && r <= 0x1faff:
		return true
	case r == '©', r == '®', 0x2122 <= r && r <= 0x2b55, r == '〽', r == '㊗', r == '㊙', 0x1f000 <= r && r < 0x1f300:
		_, ok := emojiNames()[string(r)]
		return ok
	}
	return false
}

// StartsEmoji reports whether text starts with an emoji. A keycap starts with a
// digit, # or *, so this test comes before that for a number.
func StartsEmoji(text string) bool { return emojiLength(text) > 0 }

// emojiLength returns the length in bytes of the emoji sequence that starts s, or zero.
func emojiLength(s string) int {
	r, n := utf8.DecodeRuneInString(s)
	switch {
	case isKey(r):
		if rest, ok := strings.CutPrefix(strings.TrimPrefix(s[n:], string(emojiStyle)), string(keycap)); ok {
			return len(s) - len(rest)
		}
		return 0
	case isRegional(r):
		if next, size := utf8.DecodeRuneInString(s[n:]); isRegional(next) {
			n += size
		}
		return n
	case !isPictograph(r):
		return 0
	}
	for {
		r, size := utf8.DecodeRuneInString(s[n:])
		switch {
		case r == emojiStyle, r == textStyle, isSkinTone(r), isTag(r):
			n += size
		case r == joiner && isPictograph(first(s[n+size:])):
			n += size + utf8.RuneLen(first(s[n+size:]))
		default:
			return n
		}
	}
}

// EmojiKey returns an emoji sequence as the table of names lists it: without
// variation selectors and skin tones.
func EmojiKey(sequence string) string {
	return strings.Map(func(r rune) rune {
		if r == emojiStyle || r == textStyle || isSkinTone(r) {
			return -1
		}
		return r
	}, sequence)
}

// ReadEmoji takes the emoji sequence at in[0].Start as one unread word or, if
// named is set and it has a name, as the words of its name. Its other arguments
// and its result are those of [Read].
func ReadEmoji(u *speech.Utterance, in []speech.Word, named bool) (end int32) {
	start := in[0].Start
	end = start + int32(emojiLength(u.Text[start:in[len(in)-1].End]))
	if end == start {
		return start
	}
	w := speech.Word{Span: speech.Span{Start: start, End: end}, Kind: speech.Unread, POS: speech.Symbol}
	w.Key = speech.Hash(u.Surface(&w))
	var name emojiName
	if named {
		key := EmojiKey(u.Surface(&w))
		if name = emojiNames()[key]; name.spoken == "" {
			// A sequence that is newer than the table is named after its first part.
			key, _, _ = strings.Cut(key, string(joiner))
			name = emojiNames()[key]
		}
	}
	if name.spoken == "" {
		u.Words = append(u.Words, w)
		return end
	}
	appendName(u, w, name)
	return end
}

// appendName adds a word for each accent phrase of name. The first has the text of w.
func appendName(u *speech.Utterance, w speech.Word, name emojiName) {
	w.Kind, w.Source, w.POS, w.Border = speech.Voiced, speech.FromSymbol, speech.Noun, speech.BorderStart
	store := func(kana string) (speech.Span, uint8) {
		var buf [32]mora.Mora
		ms, nucleus, _ := mora.AppendAccented(buf[:0], kana)
		return u.Store(ms), uint8(nucleus)
	}
	for phrase := range strings.FieldsSeq(name.spoken) {
		var spelled string
		spelled, name.spelled, _ = strings.Cut(name.spelled, " ")
		w.Spoken, w.Accent = store(phrase)
		w.Spelled, _ = store(spelled)
		u.Words = append(u.Words, w)
		w.Start = w.End
	}
}
