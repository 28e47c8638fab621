package latin

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// laughter reads the w that stands for 笑: a run of them, or one that ends a
// Japanese sentence.
func (r *reader) laughter(word string) bool {
	w := word[0]
	if w|0x20 != 'w' || strings.Trim(word, word[:1]) != "" {
		return false
	}
	text := r.u.Text[r.pos:r.in[len(r.in)-1].End]
	n := run(text, func(c byte) bool { return c == w })
	before, _ := utf8.DecodeLastRuneInString(r.u.Text[:r.pos])
	after, _ := utf8.DecodeRuneInString(text[n:])
	follows := r.pos > 0 && (before >= utf8.RuneSelf && !unicode.Is(unicode.Ps, before) || strings.ContainsRune("!?)", before))
	ends := n == len(text) || unicode.IsSpace(after) || strings.ContainsRune("。、!?)」』…", after)
	// After the kana that end a remark, it may run on into the next: やばいw明日.
	remark := cjk.IsHiragana(before) && !strings.ContainsRune("のはがをとにやもでへ", before)
	ends = ends || remark && w == 'w' && !strings.ContainsRune("のはがをとにやもでへ", after) && after >= utf8.RuneSelf
	if w == 'W' && (!remark || !ends) || n == 0 || cjk.IsAlnum(at(text, n)) || after == '.' && cjk.IsAlnum(at(text, n+1)) ||
		n == 1 && (!follows || !ends) || n == 3 && !follows && !ends {
		return false
	}
	e := loan.Entry{Reading: "ワ'ラワラ"}
	if n == 1 {
		e.Reading = "ワ'ラ"
	}
	r.entry(r.pos+int32(n), e)
	laugh := &r.u.Words[len(r.u.Words)-1]
	laugh.POS, laugh.Border = speech.Interjection, speech.BorderStart
	return true
}
