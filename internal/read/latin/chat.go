package latin

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech"
)

// laughter reads the w that stands for 笑: a run of them, or one that ends a
// Japanese sentence.
func (r *reader) laughter(word string) bool {
	if word[0] != 'w' || strings.Trim(word, "w") != "" {
		return false
	}
	text := r.u.Text[r.pos:r.in[len(r.in)-1].End]
	n := run(text, func(c byte) bool { return c == 'w' })
	before, _ := utf8.DecodeLastRuneInString(r.u.Text[:r.pos])
	after, _ := utf8.DecodeRuneInString(text[n:])
	follows := r.pos > 0 && (before >= utf8.RuneSelf && !unicode.Is(unicode.Ps, before) || strings.ContainsRune("!?)", before))
	ends := n == len(text) || unicode.IsSpace(after) || strings.ContainsRune("。、!?)」』…", after)
	if n == 0 || isAlnum(at(text, n)) || after == '.' && isAlnum(at(text, n+1)) ||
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

// inFace reports whether the lone letter text[i] is part of a face such as
// (^o^), (T_T) or m(_ _)m. It is left unread.
func inFace(text string, i int) bool {
	before, after := text[:i], text[i+1:]
	left, right := at(text, i-1), at(text, i+1)
	switch {
	case left == right && strings.IndexByte("^;", left) >= 0, left == '>' && strings.HasPrefix(after, "<)"):
		return true
	case left == '(' && strings.IndexByte("_^", right) >= 0 && at(text, i+2) == text[i]:
		return true
	case right == ')' && strings.IndexByte("_^", left) >= 0 && at(text, i-2) == text[i]:
		return true
	}
	return strings.HasPrefix(after, "(_") || strings.HasSuffix(before, "_)") || strings.HasPrefix(after, "(^") || strings.HasSuffix(before, "^)")
}
