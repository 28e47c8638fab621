package hint

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

func isAlphanumeric(r rune) bool { return unicode.Is(unicode.Latin, r) || cjk.IsDigit(r) }

// latin returns the Latin words at the end of c.before that sound like the kana, or
// "": NISA(ニーサ), but not PC(パソコン). Of several that do, it takes the most.
func (c *candidate) latin() (base string) {
	const maxWords = 4
	start := len(c.before)
	for range maxWords {
		word := suffix(c.before[:start], isAlphanumeric)
		if word == "" || len(c.before)-start+len(word) > maxKana {
			break
		}
		if start -= len(word); c.isKnown(c.before[start:], c.kana) {
			base = c.before[start:]
		}
		if start == 0 || !strings.Contains(" -.&'", c.before[start-1:start]) {
			break
		}
		start--
	}
	return base
}

// reversed returns the hint whose base starts at inside, after a (, if katakana before the
// bracket sound like those Latin words: ニーサ(NISA), but not パソコン(PC).
func reversed(text string, from, inside int, known func(string, []mora.Mora) bool) (Hint, bool) {
	if inside == len(text) || !cjk.IsLetter(text[inside]) {
		return Hint{}, false
	}
	near := text[inside:min(inside+maxKana, len(text))]
	rest := strings.TrimLeftFunc(near, func(r rune) bool { return cjk.IsLetter(r) || strings.ContainsRune(" -.&'", r) })
	base, bracket := near[:len(near)-len(rest)], inside-len("(")
	if !strings.HasPrefix(rest, ")") || len(base) < 2 { // one letter is a label: ビー(B)
		return Hint{}, false
	}
	written := suffix(text[from:bracket], func(r rune) bool { return cjk.IsKatakana(r) || r == 'ー' || r == '・' })
	written = strings.TrimLeft(written, "ー・")
	reading, ok := clean(written)
	if c := (candidate{known: known}); !ok || len(written) > maxKana || !c.isKnown(base, reading) {
		return Hint{}, false
	}
	end := int32(inside + len(base))
	return Hint{
		Whole:   speech.Span{Start: int32(bracket - len(written)), End: end + int32(len(")"))},
		Base:    speech.Span{Start: int32(inside), End: end},
		Reading: reading, Reversed: true,
	}, true
}

// gloss returns the word that ends c.before in kana, if the brackets only say it
// again: 申し込み(もうしこみ). A short one must be in the dictionary.
func (c *candidate) gloss() string {
	if c.style == quote && len(c.kana) < 3*kanji.KanaSize {
		return ""
	}
	base := c.longer("")
	if len(c.kana) < 4*kanji.KanaSize && !c.isKnown(base, c.kana) || c.style == quote && !c.isKnown(base, c.kana) {
		return ""
	}
	return base
}

// readsAsVerb reports whether the kana read one kanji as a name that is a verb or
// an adjective without its ending: 翔 as かける, 清 as きよし.
func (c *candidate) readsAsVerb(run string) bool {
	if utf8.RuneCountInString(run) != 1 || len(c.kana) < 3*kanji.KanaSize || c.isReply() {
		return false
	}
	hiragana := strings.Map(mora.Hiragana, c.kana)
	// Before と it is speech: 歩「あるく」と答えた.
	named := c.forced || c.style == aside || c.after == "" || strings.IndexAny(c.after, "がはをにのもへさくち") == 0
	return named && strings.ContainsRune("うくぐすつぶむるし", cjk.At(hiragana, len(hiragana)-kanji.KanaSize)) &&
		(c.isKnown(run+hiragana[len(hiragana)-kanji.KanaSize:], c.kana) || c.isKnown(run+hiragana[len(hiragana)-2*kanji.KanaSize:], c.kana))
}
