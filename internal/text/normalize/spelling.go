package normalize

import (
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

const (
	kanaSize     = kanji.KanaSize
	spellingSize = (2*maxRun + 2) * kanaSize
)

// spelling is the katakana around a doubtful character, with that character and
// those after it taken for the kana that they may stand for.
type spelling struct {
	text   []byte
	at     int  // the offset of the doubtful character
	plain  int  // where the true katakana after it end
	mended bool // a kana before it in the same word was mistyped too
}

// spelling collects the text around src[start:end], which may stand for kana.
func (e *editor) spelling(buf []byte, start, end int, kana rune) spelling {
	var left [maxRun]rune
	n := 0
	for r := range e.backward(start) {
		if n == maxRun || !sameScript('ー', r) {
			break
		}
		left[n] = r
		n++
	}
	for ; n > 0; n-- {
		buf = utf8.AppendRune(buf, left[n-1])
	}
	s := spelling{at: len(buf), plain: len(buf) + kanaSize, mended: e.done > 0 && start-e.done < len(buf)}
	buf = utf8.AppendRune(buf, kana)
	for _, r := range e.src[end:] {
		switch {
		case sameScript('ー', r):
			if s.plain == len(buf) {
				s.plain += kanaSize
			}
		case lookalike(r) != 0:
			r = lookalike(r)
		case doubtful.has(r) && !strings.ContainsRune(iterations+smallKana, r):
			r = 'ー'
		default:
			r = 0
		}
		if r == 0 || len(buf) > s.at+maxRun*kanaSize {
			break
		}
		buf = utf8.AppendRune(buf, r)
	}
	s.text = buf
	return s
}

// word reports whether a listed word covers the doubtful character and leaves only
// whole words beside it, and whether one has that character inside, not at an end.
func (s spelling) word() (found, inside bool) {
	for from := 0; from <= s.at; from += kanaSize {
		if _, some := search(s.text[from : s.at+kanaSize]); !some || !isListed(s.text[:from]) {
			continue
		}
		for to, some := s.at+kanaSize, true; some && to <= len(s.text); to += kanaSize {
			var exact bool
			if exact, some = search(s.text[from:to]); exact && (from == 0 || to-from > 2*kanaSize) && s.endsWord(to) {
				found, inside = true, inside || from < s.at && to > s.at+kanaSize
			}
		}
	}
	return found, inside
}

// endsWord reports whether what follows the offset is nothing or starts with a word.
func (s spelling) endsWord(at int) bool {
	for to, some := at+kanaSize, true; at < s.plain && some && to <= len(s.text); to += kanaSize {
		var exact bool
		if exact, some = search(s.text[at:to]); exact {
			return true
		}
	}
	return at >= s.plain
}

// parted reports whether the katakana on either side are whole without the
// doubtful character: ビール一ケース, パリ―ロンドン.
func (s spelling) parted() bool {
	return isListed(s.text[:s.at]) && isListed(s.text[s.at+kanaSize:s.plain])
}

// isListed reports whether kana is empty or a listed word.
func isListed(kana []byte) bool {
	if len(kana) == 0 {
		return true
	}
	exact, _ := search(kana)
	return exact
}

// search reports whether kana is in the list of words, and whether any word starts with it.
func search(kana []byte) (exact, prefix bool) {
	word := table.Seek(data.KatakanaWords, string(kana))
	prefix = strings.HasPrefix(word, string(kana))
	return prefix && len(word) == len(kana), prefix
}
