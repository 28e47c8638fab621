package importlexicon

import (
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/cmd/align"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// speller mends readings that are right as sounds but not as kana.
type speller struct {
	classes    source.Classes
	exceptions [][2]string // the rows of spellings.tsv
}

func newSpeller(classes source.Classes, exceptions string) *speller {
	s := &speller{classes: classes}
	for _, f := range table.Rows(exceptions) {
		s.exceptions = append(s.exceptions, [2]string{f[0], f[1]})
	}
	return s
}

// spelling returns e.Spelled with vowels for ー, and with ヅ and ヂ just where the readings of its kanji call for them.
func (s *speller) spelling(e *source.Entry) string {
	if !strings.ContainsAny(e.Spelled, "ーヅヂズジ") || !strings.ContainsFunc(e.Surface, kanji.Is) {
		return e.Spelled
	}
	spelled := e.Spelled
	if pieces := align.Word(e.Surface, spelled); pieces != nil {
		foreign := e.Stratum == speech.StratumLoan || align.Strangers(pieces) > 0
		spelled = ""
		for _, p := range pieces {
			spelled += respell(p, foreign, s.classes[e.Class].POS.IsProper())
		}
	}
	for _, x := range s.exceptions {
		if strings.Contains(e.Surface, x[0]) {
			spelled = strings.Replace(spelled, toDu.Replace(x[1]), x[1], 1)
		}
	}
	return spelled
}

var toDu, toZu = strings.NewReplacer("ズ", "ヅ", "ジ", "ヂ"), strings.NewReplacer("ヅ", "ズ", "ヂ", "ジ")

func respell(p align.Piece, foreign, name bool) string {
	if p.Own == "" || !kanji.IsLike(p.Char) {
		return p.Kana
	}
	kana, own := []rune(p.Kana), []rune(p.Own)
	for i, r := range kana {
		if r == 'ー' && !foreign {
			kana[i] = own[i]
		}
	}
	var plain, voiced bool // the kanji has this reading with ズ or ジ; with ツ, チ, ヅ or ヂ in their place
	var native bool        // it has it as a native word that starts with ツ
	for reading, kind := range kanji.Readings(p.Char) {
		if len(reading) == len(p.Kana) && kanji.Fits(reading, p.Kana+"ア", true) {
			changes := strings.HasPrefix(reading, "ツ") || strings.HasPrefix(reading, "チ")
			voiced = voiced || strings.ContainsAny(reading, "ヅヂ") || changes
			plain = plain || strings.ContainsAny(reading, "ズジスシ") && !changes
			native = native || kind == kanji.Kun && strings.HasPrefix(reading, "ツ")
		}
	}
	switch {
	case plain && !voiced:
		return toZu.Replace(string(kana))
	case native && !plain && !name && kana[0] == 'ズ':
		kana[0] = 'ヅ'
	}
	return string(kana)
}

// dropDoubled drops the entries through which okurigana would be read twice: the
// stem 仕立 (シタテ), which takes the て of 仕立て for a particle, and nouns such as 敬い
// for 敬意 (ケイイ), which take the place of a verb.
func dropDoubled(entries []source.Entry, classes source.Classes) []source.Entry {
	forms, surfaces := map[[2]string]bool{}, map[string]bool{}
	for _, e := range entries {
		if classes[e.Class].Form != 0 {
			forms[[2]string{e.Surface, e.Spelled}], surfaces[e.Surface] = true, true
		}
	}
	return slices.DeleteFunc(entries, func(e source.Entry) bool {
		if classes[e.Class].Form != 0 {
			return strings.HasSuffix(e.Spelled, "テ") && forms[[2]string{e.Surface + "て", e.Spelled}]
		}
		if !surfaces[e.Surface] || forms[[2]string{e.Surface, e.Spelled}] || !classes[e.Class].POS.IsNoun() {
			return false
		}
		p := align.Word(e.Surface, e.Spelled)
		return len(p) == 2 && p[0].Kind == kanji.On && cjk.IsHiragana(p[1].Char) && strings.HasSuffix(p[0].Kana, p[1].Kana)
	})
}
