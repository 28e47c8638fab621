package symbol

import (
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// faceParts is data/symbol/faces.tsv.
type faceParts struct {
	features, letters, arms string
	whole                   [utf8.RuneSelf][]string // by first byte
}

var faces = sync.OnceValue(func() *faceParts {
	p := new(faceParts)
	sets := map[string]*string{"feature": &p.features, "letter": &p.letters, "arm": &p.arms}
	for _, f := range table.Rows(data.SymbolFaces) {
		if set := sets[f[0]]; set != nil {
			*set = f[1]
			continue
		}
		for face := range strings.FieldsSeq(f[1]) {
			p.whole[face[0]] = append(p.whole[face[0]], face)
		}
	}
	return p
})

// The most characters in a face's brackets, and in one of its arms.
const maxFace, maxArm = 16, 2

// ReadFace takes a face such as (^o^)/ or orz as one unread word, with the arm that
// u.Words ends in. Its arguments and its result are those of [Read].
func ReadFace(u *speech.Utterance, in []speech.Word) (end int32) {
	start := in[0].Start
	text := u.Text[start:in[len(in)-1].End]
	if text[0] >= utf8.RuneSelf {
		return start
	}
	p := faces()
	size := p.wholeSize(u.Text[:start], text)
	if text[0] == '(' {
		if size = p.bracketedSize(text); size > 0 {
			size += p.armSize(text[size:])
			start = p.takeArm(u, start)
		}
	}
	if size == 0 {
		return start
	}
	end = in[0].Start + int32(size)
	u.Words = append(u.Words, speech.Word{Span: speech.Span{Start: start, End: end}, Key: speech.Hash(u.Text[start:end]), Kind: speech.Unread, POS: speech.Symbol})
	return end
}

// wholeSize returns the length of the listed face that starts text, or zero.
func (p *faceParts) wholeSize(before, text string) (size int) {
	for _, face := range p.whole[text[0]] {
		rest, ok := strings.CutPrefix(text, face)
		if !ok || cjk.IsAlnum(last(before)) || cjk.IsAlnum(first(rest)) {
			continue
		}
		// Letters that go on into a word or a particle are a name: Adobe XDで, 評価:Dランク.
		if cjk.IsLetter(last(face)) && face != "orz" && !strings.ContainsAny(face, "_^") && (isWord(first(rest)) || last(before) == ' ' && cjk.IsAlnum(last(before[:len(before)-1])) || face[0] == ':' && kanji.Is(last(before))) {
			continue
		}
		size = max(size, len(face))
	}
	return size
}

// bracketedSize returns the length of the face in brackets that starts text, or zero.
func (p *faceParts) bracketedSize(text string) int {
	var chars, symbols int
	var featured bool
	for i, r := range text[1:] {
		switch {
		case r == ')':
			inside := strings.TrimSpace(text[1 : i+1])
			if featured && (symbols > 1 || chars > 2 && (first(inside) == last(inside) || strings.HasPrefix(inside, "ーー"))) {
				return i + 2
			}
			return 0
		case r == ' ':
		case chars == maxFace, r == '(', r < ' ', (isWord(r) || isGreek(r)) && !strings.ContainsRune(p.letters, r):
			return 0
		case !isWord(r):
			featured = featured || strings.ContainsRune(p.features, r)
			symbols++
			fallthrough
		default:
			chars++
		}
	}
	return 0
}

// armSize returns the length of the arm that starts text. Kana and letters that
// start a word are no arm.
func (p *faceParts) armSize(text string) (size int) {
	for i, n := 0, 0; n <= maxArm; n++ {
		r, width := utf8.DecodeRuneInString(text[i:])
		before := last(text[:i])
		if n > 0 && (!cjk.IsLetter(before) || !cjk.IsAlnum(r)) && (!isKatakana(before) || !isKatakana(r)) && (!cjk.IsHiragana(before) || !cjk.IsHiragana(r)) {
			size = i
		}
		if !strings.ContainsRune(p.arms, r) || n == 0 && r == 'シ' {
			break
		}
		i += width
	}
	return size
}

// takeArm removes the words of the arm that ends at start, and returns where it starts.
func (p *faceParts) takeArm(u *speech.Utterance, start int32) int32 {
	for range maxArm {
		if len(u.Words) == 0 {
			break
		}
		w := &u.Words[len(u.Words)-1]
		r, size := utf8.DecodeRuneInString(u.Surface(w))
		if size == 0 || size != w.Len() || w.Source.Correction() || !strings.ContainsRune(p.arms, r) || strings.ContainsRune("つシ", r) {
			break
		}
		start, u.Words = w.Start, u.Words[:len(u.Words)-1]
	}
	return start
}
