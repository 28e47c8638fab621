package importlexicon

import (
	"strings"

	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
)

// uniPOS gives the NAIST part of speech and a cost for the kinds of word that are
// taken from UniDic, and from SudachiDict, which has its parts of speech. It is matched by prefix, in order.
var uniPOS = []struct {
	uni  string
	pos  speech.POS
	cost int16
}{
	{"名詞,普通名詞,サ変", speech.NounVerbal, 7000},
	{"名詞,普通名詞,副詞可能", speech.NounAdverbial, 8000},
	{"名詞,普通名詞", speech.Noun, 7500},
	{"名詞,固有名詞,人名,姓", speech.ProperSurname, 10000},
	{"名詞,固有名詞,人名,名", speech.ProperGivenName, 10500},
	{"名詞,固有名詞,人名", speech.ProperPerson, 10000},
	{"名詞,固有名詞,地名", speech.ProperPlace, 10000},
	{"名詞,固有名詞", speech.Proper, 9500},
	{"形状詞", speech.NounAdjectival, 7500},
	{"副詞", speech.AdverbGeneral, 8000},
	{"接尾辞,名詞的,一般", speech.Suffix, 11000},
	{"接尾辞,名詞的,サ変可能", speech.SuffixVerbal, 11000},
	{"接頭辞", speech.PrefixNoun, 11000},
	{"動詞", speech.Verb, 8500},
	{"形容詞", speech.Adjective, 7000},
}

func naistPOS(uni string) (pos speech.POS, cost int16, ok bool) {
	for _, p := range uniPOS {
		if strings.HasPrefix(uni, p.uni) {
			return p.pos, p.cost, true
		}
	}
	return 0, 0, false
}

// missing returns UniDic's words with kanji whose reading entries lacks in that group.
func (d *uniDic) missing(entries []source.Entry, classes source.Classes) (added []source.Entry) {
	type key struct {
		surface, reading string
		group            source.Group
	}
	have, surfaces := map[key]bool{}, map[string]bool{}
	for _, e := range entries {
		g := source.GroupOf(classes[e.Class].POS)
		have[key{e.Surface, e.Spelled, g}], have[key{e.Surface, e.Spoken, g}] = true, true
		surfaces[e.Surface] = true
	}
	for _, w := range d.words {
		e, pos, ok := w.entry()
		group := source.GroupOf(pos)
		if !ok || have[key{e.Surface, e.Spelled, group}] || have[key{e.Surface, e.Spoken, group}] {
			continue
		}
		have[key{e.Surface, e.Spelled, group}] = true
		if surfaces[e.Surface] {
			e.Cost += 2000 // a further reading of a known word is the rarer one
		}
		if w.conjugation == "*" {
			e.Class, _ = classes.Of(pos)
			added = append(added, e)
		} else if conjugation, ok := w.naistConjugation(); ok {
			added = append(added, classes.Inflect(e, pos, conjugation)...)
		}
	}
	return added
}

func (w *uniWord) entry() (source.Entry, speech.POS, bool) {
	inflects := w.conjugation != "*"
	pos, cost, ok := naistPOS(w.pos)
	if !ok || !isWord(w.surface) || !isKana(w.spelled) || !isKana(w.spoken) ||
		inflects && (w.form != "終止形-一般" || w.voiced) || !inflects && strings.HasSuffix(w.spoken, "ッ") {
		return source.Entry{}, 0, false
	}
	if w.voiced { // rendaku needs a word before it
		pos, cost = speech.Suffix, 11000
	}
	return source.Entry{
		Surface: w.surface, Spelled: w.spelled, Spoken: w.spoken,
		Cost: cost, Accent: w.accent, Chain: w.chain, Provider: source.ByUniDic,
	}, pos, true
}

func (w *uniWord) naistConjugation() (speech.Conjugation, bool) {
	name := strings.Replace(w.conjugation, "-", "・", 1)
	switch {
	case strings.HasPrefix(name, "上一段"), strings.HasPrefix(name, "下一段"):
		name = "一段"
	case name == "五段・ワア行":
		name = "五段・ワ行促音便"
	case name == "五段・カ行" && !strings.HasSuffix(w.surface, "行く"):
		name = "五段・カ行イ音便"
	case name == "形容詞" && strings.HasSuffix(w.surface, "しい"):
		name = "形容詞・イ段"
	case name == "形容詞" && strings.HasSuffix(w.surface, "い"):
		name = "形容詞・アウオ段"
	}
	conjugation, ok := speech.ParseConjugation(name)
	return conjugation, ok && strings.ContainsRune("うくぐすつぬぶむるい", []rune(w.surface)[len([]rune(w.surface))-1])
}
