package trainreading

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/read/number"
	"github.com/jpserve/jpserve/internal/read/segment"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// Training learns nothing of a word that no sentence has, but it does make its kanji
// cheaper, as words of their own. The word then falls apart into them, and each is read
// by itself. So after training each such word is made cheap enough to hold together.

// How far a word's cost may fall for that, and by how much it is then to win.
const commonLimit, rareLimit, nameLimit, holdMargin = 20000, 9000, 4000, 700

// guarded is a word with the phrases in which it must hold.
type guarded struct {
	*source.Entry
	rivals    []*source.Entry // all the entries of its surface
	templates []template
	limit     int
	// frequent holds the surfaces and readings of all the frequent words, if this one is tried with endings.
	frequent map[[2]string]bool
}

// guardedWords returns, for every surface, the cheapest entry of each conjugated form, and of each kind of noun if it has several characters.
func guardedWords(src *source.Source, t templates, endings [][]string) (words []guarded) {
	const each = 5 // templates
	frequent, known := frequentWords(src), map[[2]string]bool{}
	for _, group := range bySurface(src) {
		if !lexicon.CanList(group[0].Surface) {
			continue
		}
		for _, w := range guardedForms(src, group, t["verb"], endings, frequent) {
			w.frequent = known
			words = append(words, w)
		}
		if utf8.RuneCountInString(group[0].Surface) < 2 {
			continue
		}
		var taken [guess.Kinds]bool
		for _, e := range group {
			class := src.Classes[e.Class]
			kind := guess.KindOf(class.POS)
			w := guarded{Entry: e, rivals: group, templates: t[templateKinds[kind]], limit: nameLimit}
			switch {
			case taken[kind]:
				continue
			case kind != guess.Common && !slices.ContainsFunc(group, func(o *source.Entry) bool { return !src.Classes[o.Class].POS.IsProper() }):
			case class.POS == speech.Proper || class.POS == speech.ProperOrganization || class.POS == speech.ProperPerson:
			case class.POS.IsCommonNoun() || class.POS == speech.Pronoun:
				w.limit = rareLimit
			default:
				continue
			}
			if utf8.RuneCountInString(e.Surface) > 2 || e.Frequent() { // so many kanji seldom meet by chance
				w.limit = rareLimit
			}
			switch few := w.templates[:min(each, len(w.templates))]; {
			case (e.Frequent() || e.Provider == source.ByProject) && !class.POS.IsProper():
				w.limit = commonLimit
			case e.Frequent(): // a well-known name stands wherever a noun does
				w.templates = slices.Concat(few, t["noun"])
			default:
				w.templates = few
			}
			words, taken[kind] = append(words, w), true
		}
	}
	for _, w := range words {
		if w.limit == commonLimit {
			known[[2]string{w.Surface, w.Spelled}] = true
		}
	}
	return words
}

// guardedForms returns the conjugated forms among the entries of a surface: all of a frequent word's, and any other's dictionary form.
func guardedForms(src *source.Source, group []*source.Entry, frames []template, endings [][]string, frequent func(*source.Entry) bool) (words []guarded) {
	rivals := slices.DeleteFunc(slices.Clone(group), func(e *source.Entry) bool { return !takesEndings(e, src.Classes[e.Class], endings[e.Class]) })
	for i, e := range rivals {
		form, w := src.Classes[e.Class].Form, guarded{Entry: e, rivals: rivals}
		if slices.ContainsFunc(rivals[:i], func(o *source.Entry) bool { return src.Classes[o.Class].Form == form }) {
			continue
		}
		list := endings[e.Class]
		switch {
		case frequent(e) && (e.Frequent() || e.Provider == source.ByProject):
			w.limit = commonLimit
		case frequent(e):
			w.limit = rareLimit
		case form.String() == "基本形":
			w.limit, list = rareLimit, list[:min(2, len(list))]
		default:
			continue
		}
		for n, ending := range list {
			w.templates = append(w.templates, template{before: frames[(n+len(e.Surface))%len(frames)].before, after: ending})
		}
		words = append(words, w)
	}
	return words
}

var templateKinds = [guess.Kinds]string{"noun", "surname", "given", "place"}

func (w guarded) in(t template) (text string, span speech.Span) {
	return t.before + w.Surface + t.after, speech.Span{Start: int32(len(t.before)), End: int32(len(t.before) + len(w.Surface))}
}

// yields reports whether words have another frequent form or a longer word where w starts, which
// is as right: 止ま|れる for 止まれる, 役立たず for 役立た|ず.
func (w guarded) yields(u *speech.Utterance, words []speech.Word, span speech.Span) bool {
	return slices.ContainsFunc(words, func(o speech.Word) bool {
		return o.Start == span.Start && (o.Form != 0 || o.End > span.End) && w.frequent[[2]string{u.Surface(&o), mora.Kana(u.Spelled(&o))}]
	})
}

// shortfall says whether words lose w, and then how far its cost may fall to mend that.
func (w guarded) shortfall(lex *lexicon.Lexicon, u *speech.Utterance, words []speech.Word, span speech.Span) (limit int, lost bool) {
	spelled, within, doubtful := "", true, false
	for i := range words {
		o := &words[i]
		if o.Span == span {
			return 0, false
		}
		if o.End > span.Start && o.Start < span.End {
			spelled, within = spelled+mora.Kana(u.Spelled(o)), within && span.Start <= o.Start && o.End <= span.End
			doubtful = doubtful || lex.Records[o.Entry].Traits&(lexicon.Ambiguous|lexicon.Unlisted) != 0
		}
	}
	if !within { // the phrase can be divided elsewhere, and only a frequent word must win that: その|日劇, その日|劇
		if limit = nameLimit; w.frequent != nil { // an ending leaves less doubt
			limit = rareLimit
		}
		return limit, w.limit == commonLimit && !strings.Contains(spelled, w.Spelled)
	}
	if spelled == w.Spelled { // it is right so far, and not worth much
		return max(nameLimit, w.limit/2), doubtful
	}
	return w.limit, true
}

// wordEvidence returns how many times more the sentences read each surface as a word than not.
func wordEvidence(graphs []*graph) map[string]int {
	evidence := map[string]int{}
	for _, gr := range graphs {
		right := map[speech.Span]bool{}
		for _, n := range gr.nodes {
			if n.end-n.start > 1 && n.guess == nil {
				right[gr.span(n)] = right[gr.span(n)] || n.good
			}
		}
		for span, ok := range right {
			if evidence[gr.text[span.Start:span.End]]--; ok {
				evidence[gr.text[span.Start:span.End]] += 2
			}
		}
	}
	return evidence
}

// holdTogether returns the changes to the costs that keep words whole. It leaves alone a word
// that the sentences mostly read in some other way, as they do 今日本 in 今、日本.
func holdTogether(g *grapher, words []guarded, evidence map[string]int) map[weights.Feature]int16 {
	changes, segmenter, beyond := map[weights.Feature]int16{}, segment.New(g.lex), 0
	var u speech.Utterance
	var path []speech.Word
	for _, w := range words {
		if evidence[w.Surface] < 0 && w.limit != commonLimit {
			continue
		}
		deficit := 0
		for _, t := range w.templates {
			text, span := w.in(t)
			u.Reset()
			u.Text = text
			path, _ = segmenter.Words(path[:0], &u, speech.Span{End: int32(len(text))}, nil)
			if limit, lost := w.shortfall(g.lex, &u, path, span); !lost || w.yields(&u, path, span) {
				continue
			} else if needed := max(g.deficit(text, span, w.Spelled), 0) + holdMargin; needed <= limit {
				deficit = max(deficit, needed)
			} else {
				beyond++
			}
		}
		for _, e := range w.rivals {
			if deficit > 0 && e.Spelled == w.Spelled {
				f := g.src.Features(e)[0]
				changes[f] = min(changes[f], int16(-deficit))
			}
		}
	}
	log.Printf("%d entries are made cheaper to hold together, and %d phrases are beyond that", len(changes), beyond)
	return changes
}

// deficit returns how much more the best path costs that has a word so spelled at span than the best that has none there.
func (g *grapher) deficit(text string, span speech.Span, spelled string) int {
	gr := g.unlabelled(&sentence{text: text})
	with, _ := gr.cheapest(g.lex, func(n node) bool {
		s, of := gr.span(n), g.sources[n.entry]
		return s.End <= span.Start || s.Start >= span.End || s == span && of.Spelled == spelled
	})
	without, _ := gr.cheapest(g.lex, func(n node) bool { return gr.span(n) != span })
	return with - without
}

// broken returns the phrases in which a frequent word gets none of its own readings, and the number tried.
// Those that start with a numeral are left to the reader of numbers.
func broken(a *read.Analyzer, words []guarded) (phrases []string, tried int) {
	lex := a.Chooser.Lexicon
	segmenter := segment.New(lex)
	for _, w := range words {
		if first, _ := utf8.DecodeRuneInString(w.Surface); w.limit != commonLimit || number.Starts(first) {
			continue
		}
		for _, t := range w.templates {
			text, span := w.in(t)
			u, _ := a.Analyze(context.Background(), text, read.Options{})
			if slices.ContainsFunc(u.Words, func(o speech.Word) bool { return o.Start < span.Start && span.Start < o.End }) {
				continue // the phrase is ambiguous: その時|系列
			}
			var all []mora.Mora
			for i := range u.Words {
				all = append(all, u.Spelled(&u.Words[i])...)
			}
			// The kana after the word is looked for too, or okurigana that is read twice would pass.
			got, kept, next := mora.Kana(all), false, ""
			if m, size := mora.Next(t.after); size > 0 {
				next = m.String()
			}
			for entry, end := lex.Find(w.Surface); entry < end; entry++ {
				kept = kept || strings.Contains(got, mora.Kana(lex.Spelled(&lex.Records[entry]))+next)
			}
			if tried++; kept {
				continue
			}
			if path, _ := segmenter.Words(nil, u, speech.Span{End: int32(len(u.Text))}, nil); !w.yields(u, path, span) {
				phrases = append(phrases, text+" "+got)
			}
		}
	}
	return phrases, tried
}

// guard fails if training has broken a frequent word.
func guard(a *read.Analyzer, words []guarded) error {
	phrases, tried := broken(a, words)
	log.Printf("frequent words keep their readings in %d of %d phrases", tried-len(phrases), tried)
	if len(phrases) > 0 {
		return fmt.Errorf("training breaks frequent words; correct them in words.tsv:\n%s", strings.Join(phrases, "\n"))
	}
	return nil
}
