package read

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// The keys of the words that a segmenter, which has learned from prose, gets wrong in talk.
var (
	keyHa, keyHe, keySou, keyYa = speech.Hash("は"), speech.Hash("へ"), speech.Hash("そう"), speech.Hash("や")
	keySan, keyLaugh, keyComes  = speech.Hash("さん"), speech.Hash("笑"), speech.Hash("来ん")
	keyIi                       = speech.Hash("いい")
)

// mendTalk corrects the words that grammar rules out where they stand.
func (d *draft) mendTalk() {
	for i := 0; i < len(d.words); i++ { //nolint:intrange // mending may change the number of words
		w := &d.words[i]
		switch w.Key {
		case keyHa, keyHe:
			if w.POS.IsParticle() && !w.Source.Correction() {
				d.mendParticle(i)
			}
		case keySou:
			d.mendSou(i)
		case keyIi: // いいよ is no form of 言う
			if w.POS.IsVerb() && !w.Source.Correction() && (d.endsRemark(i+1) || d.words[i+1].POS == speech.ParticleFinal) {
				if entry := d.entryOf("いい", speech.Adjective, "基本形"); entry != 0 {
					d.lex.Fill(&d.u, w, entry)
				}
			}
		case keyYa: // ゲームやってる has a verb, not the copula of Kansai
			if i+2 < len(d.words) && d.words[i+1].Len() == 2*cjk.Size && strings.HasPrefix(d.u.Text[w.End:], "って") && !d.endsRemark(i+2) {
				d.recut(i, d.entryOf("やっ", speech.Verb, "連用タ接続"), d.entryOf("て", speech.ParticleConjunctive, "*"))
			}
		case keyLaugh: // おもしろ笑, 笑笑
			if before, _ := utf8.DecodeLastRuneInString(d.u.Text[:w.Start]); (before == '笑' || !kanji.Is(before)) && d.endsRemark(i+1) {
				d.reread(w, "ワラ", speech.Interjection, 1)
				w.Border = speech.BorderStart
			}
		case keyComes: // 誰も来ん, but 来んの
			if rest := d.u.Text[w.End:]; d.endsRemark(i+1) || strings.IndexAny(rest, "かぞとわ") == 0 {
				d.reread(w, "コン", w.POS, 1)
			}
		default:
			if w.Len() == 2*cjk.Size && d.u.Text[w.End-cjk.Size:w.End] == "ん" && w.POS.IsNoun() {
				d.mendNegative(i)
			} else if w.POS.IsCommonNoun() && i+1 < len(d.words) && !d.words[i+1].POS.IsParticle() {
				d.mendStem(w)
			}
		}
	}
}

// reread gives w another reading, unless it is the user's.
func (d *draft) reread(w *speech.Word, kana string, pos speech.POS, accent uint8) {
	if !w.Source.Correction() {
		w.Spoken = d.u.Store(mora.Must(kana))
		w.Spelled, w.POS, w.Accent, w.Accent2 = w.Spoken, pos, accent, accent
	}
}

// endsRemark reports whether word i is past the end of a remark.
func (d *draft) endsRemark(i int) bool {
	return i == len(d.words) || d.words[i].POS.IsSymbol() || d.words[i].Key == keyLaugh
}

// host returns the word that a particle at i would lean on, or nil if i opens a remark.
func (d *draft) host(i int) *speech.Word {
	for i--; i >= 0 && d.words[i].Kind == speech.Space; {
		i--
	}
	if i < 0 || d.words[i].Kind == speech.Punctuation && strings.ContainsAny(d.u.Surface(&d.words[i]), "。、!?…「『(") {
		return nil
	}
	return &d.words[i]
}

// mendParticle reads は or へ as written where it is no particle: in a cry (は?), or
// at the start of a doubled word (はぴはぴ).
func (d *draft) mendParticle(i int) {
	u, w := &d.u, &d.words[i]
	if before := w.Start - doubledHalf; d.readDoubled(i) || i > 0 && d.words[i-1].Start == before && d.readDoubled(i-1) {
		return
	}
	switch host := d.host(i); {
	case host != nil && host.Key == w.Key && host.End == w.Start && (host.POS.IsParticle() || host.POS == speech.Interjection): // ははは
		w.Spoken, w.POS = w.Spelled, speech.Interjection
		return
	case host != nil:
		return
	}
	// A line that was broken before its particle goes on with a word.
	if next := i + 1; d.endsRemark(next) || d.words[next].Len() == cjk.Size && cjk.IsHiragana(cjk.At(u.Text, int(w.End))) || d.words[next].POS == speech.Filler ||
		strings.HasPrefix(u.Text[w.End:], "ー") {
		if i > 0 && u.Surface(&d.words[i-1]) == "「" && strings.HasPrefix(u.Text[w.End:], "」") {
			return // the particle, quoted
		}
		w.Spoken, w.POS, w.Accent, w.Accent2 = w.Spelled, speech.Interjection, 0, 0
	}
}

// doubledHalf is the size of each half of a word such as はぴはぴ.
const doubledHalf = 2 * cjk.Size

// readDoubled makes one word of those from i on, if they are two hiragana twice over.
func (d *draft) readDoubled(i int) bool {
	span := speech.Span{Start: d.words[i].Start, End: d.words[i].Start + 2*doubledHalf}
	text := d.u.Text[span.Start:]
	if len(text) < span.Len() || text[:doubledHalf] != text[doubledHalf:span.Len()] || !cjk.IsHiragana(cjk.At(text, cjk.Size)) {
		return false
	}
	last := d.wordAt(span.End - 1)
	whole := speech.Word{Span: span, Key: speech.Hash(text[:span.Len()]), POS: speech.NounAdjectival, Chain: speech.ChainOwn}
	if d.words[last].End > span.End { // the rest of that word is read anew, with the next
		last = min(last+1, len(d.words)-1)
	}
	if d.corrected(i, last) || !segment.ReadKana(&d.u, &whole) {
		return false
	}
	d.spare = append(d.spare[:0], whole)
	if rest := (speech.Span{Start: span.End, End: d.words[last].End}); rest.Len() > 0 {
		d.spare, _ = d.segmenter.Words(d.spare, &d.u, rest, nil)
	}
	d.words = slices.Replace(d.words, i, last+1, d.spare...)
	return true
}

func (d *draft) corrected(first, last int) bool {
	for i := first; i <= last; i++ {
		if d.words[i].Source.Correction() {
			return true
		}
	}
	return false
}

// mendSou makes an adverb of a そう that opens a remark. Before the copula it is accented.
func (d *draft) mendSou(i int) {
	w := &d.words[i]
	if host := d.host(i); host != nil && !host.POS.IsParticle() && host.POS > speech.AdverbWithParticle || w.Source.Correction() {
		return
	}
	accent := uint8(0)
	if i+1 == len(d.words) || !d.words[i+1].POS.IsVerb() && !d.words[i+1].POS.IsAdjective() && !d.words[i+1].POS.IsNoun() {
		accent = 1
	}
	if accent == 1 || !w.POS.IsAdverb() {
		spelled := w.Spelled
		d.reread(w, "ソー", speech.AdverbWithParticle, accent)
		w.Spelled, w.Conjugation, w.Form = spelled, 0, 0
	}
}

// mendNegative reads 許さん or 食えん as a verb, where what follows does not make it a name.
func (d *draft) mendNegative(i int) {
	if i == 0 || d.words[i-1].Len() != cjk.Size || !kanji.Is(cjk.At(d.u.Text, int(d.words[i-1].Start))) {
		return
	}
	u, stem, end := &d.u, &d.words[i-1], &d.words[i]
	before, rest := d.host(i-1), u.Text[end.End:]
	verbal := strings.HasPrefix(rest, "といて") || strings.HasPrefix(rest, "かった") || strings.HasPrefix(rest, "ぞ")
	if end.Key == keySan && !verbal && (!d.endsRemark(i+1) || before != nil && before.POS.IsProper() || strings.Contains(givenAlone, u.Surface(stem))) {
		return
	}
	d.recut(i-1, d.entryOf(u.Text[stem.Start:end.Start+cjk.Size], speech.Verb, "未然形"), d.entryOf("ん", speech.Auxiliary, "基本形"))
}

// contractions follow only a verb, in these forms.
var contractions = [...]struct{ ending, form string }{
	{"なきゃ", "未然形"}, {"なくちゃ", "未然形"}, {"とく", "連用形"}, {"といて", "連用形"}, {"といた", "連用形"}, {"ちゃう", "連用形"}, {"ちゃっ", "連用形"},
}

// mendStem makes a verb of a noun that is spelled as its stem, before a contraction: 調べとく, 片付けなきゃ.
func (d *draft) mendStem(w *speech.Word) {
	if w.Len() <= cjk.Size || w.Source.Correction() {
		return
	}
	for _, c := range &contractions {
		if strings.HasPrefix(d.u.Text[w.End:], c.ending) {
			if entry := d.entryOf(d.u.Surface(w), speech.Verb, c.form); entry != 0 {
				d.lex.Fill(&d.u, w, entry)
			}
			return
		}
	}
}

// recut moves the first kana of word i+1 to word i, and makes them these entries, if there are both.
func (d *draft) recut(i int, first, second int32) {
	if first == 0 || second == 0 || d.corrected(i, i+1) {
		return
	}
	d.words[i].End += cjk.Size
	d.words[i+1].Start += cjk.Size
	for k, entry := range [2]int32{first, second} {
		w := &d.words[i+k]
		w.Key, w.Source = speech.Hash(d.u.Surface(w)), speech.FromLexicon
		d.lex.Fill(&d.u, w, entry)
	}
}

// givenAlone has the kanji that are more often a name before さん than a verb.
const givenAlone = "渡直正明志昭治浸成為表記通示増延伸起興照任"

// entryOf returns the likeliest entry of surface with that part of speech and form, or zero.
func (d *draft) entryOf(surface string, pos speech.POS, form string) (best int32) {
	for entry, end := d.lex.Find(surface); entry < end; entry++ {
		m := d.lex.Morphs
		if g := d.lex.Grammar[m[entry].LeftID]; g.POS == pos && g.Form.String() == form && (best == 0 || m[entry].Weight < m[best].Weight) {
			best = entry
		}
	}
	return best
}
