package read

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/lexicon"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/cjk"
	"github.com/jpserve/jpserve/internal/text/hint"
	"github.com/jpserve/jpserve/internal/text/kanji"
)

// A name keeps the reading that a hint gave it. This file says what a name is and where it
// is repeated; document.go carries names from one line to the next.

// maxNameWords bounds the segmenter's words in a name, and maxNameSize its bytes.
const maxNameWords, maxNameSize = 8, 96

// name is a name, a part of a full name, or a word that the lexicon lacks, with its reading.
type name struct {
	text, reading string
	// weak marks one kanji out of a full name, which is mostly some other word: the 一 of 山田一.
	weak bool
}

// repeatNames adds a hint wherever a name that has had one stands again without it. It leaves the text's own names in d.names.
func (d *draft) repeatNames() {
	d.names = d.names[:0]
	var own, earlier *nameTable
	if d.opts.Names != nil && d.marked != nil {
		earlier = d.opts.Names.borrow()
		defer d.opts.Names.giveBack()
	}
	given, next := len(d.hints), 0
	if given == 0 && earlier == nil {
		return
	}
	for i := 0; i < len(d.words); i++ {
		limit := int32(len(d.u.Text))
		if next < given {
			limit = d.hints[next].Whole.Start
		}
		if d.words[i].End <= limit {
			i += d.repeatName(i, limit, own, earlier)
			continue
		}
		h, n := d.wholeHint(d.hints[next:given])
		known := len(d.names)
		if d.findNames(h); own == nil && len(d.names) > 0 {
			own = new(nameTable)
		}
		for _, found := range d.names[known:] {
			own.add(found, -1)
		}
		if next, i = next+n, d.wordAt(h.Whole.End-1); next < given && d.hints[next].Whole.Start < d.words[i].End {
			i-- // the next hint is in the same word
		}
	}
	if len(d.hints) > given {
		slices.SortFunc(d.hints, func(a, b hint.Hint) int { return int(a.Whole.Start - b.Whole.Start) })
	}
}

// wholeHint returns the first of hints and its number, or several as one where ruby goes kanji by kanji.
func (d *draft) wholeHint(hints []hint.Hint) (whole hint.Hint, n int) {
	isRuby := func(h hint.Hint) bool { _, found := slices.BinarySearch(d.ruby, h.Whole.Start); return found }
	isOne := func(h hint.Hint) bool { return utf8.RuneCountInString(d.u.Text[h.Base.Start:h.Base.End]) == 1 }
	whole = hints[0]
	for n = 1; n < min(len(hints), maxNameWords); n++ {
		before, h := hints[n-1], hints[n]
		if w := &d.words[d.wordAt(h.Whole.Start)]; before.Whole.End != h.Whole.Start || !isRuby(before) || !isRuby(h) ||
			!isOne(before) && !isOne(h) || w.POS == speech.SuffixPerson || w.End > h.Whole.End {
			break
		}
		whole.Whole.End, whole.Base.End, whole.Reading = h.Whole.End, h.Whole.End, whole.Reading+h.Reading
	}
	return whole, n
}

// repeatName adds a hint for the longest of the names that starts at word i and ends
// with a word, by limit. It returns how many more words that name has.
func (d *draft) repeatName(i int, limit int32, own, earlier *nameTable) int {
	w := &d.words[i]
	if !own.mayStart(d.u.Text[w.Start:]) && !earlier.mayStart(d.u.Text[w.Start:]) {
		return 0
	}
	var position int64
	if d.marked != nil {
		position = d.marked.Position
	}
	for n := min(maxNameWords, len(d.words)-i) - 1; n >= 0; n-- {
		span := speech.Span{Start: w.Start, End: d.words[i+n].End}
		text := d.u.Text[span.Start:span.End]
		found := cmp.Or(own.find(text, position), earlier.find(text, position))
		if found.text != "" && span.End <= limit && d.standsAlone(found, i, i+n) {
			d.hints = append(d.hints, hint.Hint{Whole: span, Base: span, Reading: found.reading})
			return n
		}
	}
	return 0
}

// standsAlone reports whether the words from first to last can be the name that they spell.
func (d *draft) standsAlone(n name, first, last int) bool {
	w := &d.words[first]
	switch {
	case d.hasTitle(last) && !w.POS.IsSuffix():
		return true
	case n.weak:
		return w.POS.IsPerson()
	case utf8.RuneCountInString(n.text) > 1, w.Kind != speech.Voiced:
		return true
	case w.POS.IsAdjective(): // no particle follows a real stem
		return last+1 < len(d.words) && d.words[last+1].POS.IsParticle()
	}
	return w.POS.IsNoun() && !w.POS.IsSuffix() && w.POS != speech.Numeral
}

func (d *draft) hasTitle(word int) bool {
	return word+1 < len(d.words) && d.words[word+1].POS == speech.SuffixPerson
}

// findNames adds to d.names the base of h, and its parts, if it is a name.
func (d *draft) findNames(h hint.Hint) {
	if base := d.u.Text[h.Base.Start:h.Base.End]; len(base) <= maxNameSize && d.isName(h) {
		d.names = append(append(d.names, name{text: base, reading: h.Reading}), d.nameParts(base, h.Reading)...)
	}
}

// listing is what the lexicon has for a spelling with a reading.
type listing struct{ common, proper, surname, givenName, pronoun bool }

// listed looks up a spelling. An empty reading stands for any.
func (d *draft) listed(text, reading string) (l listing) {
	morae, _ := mora.Append(nil, strings.Replace(reading, "'", "", 1))
	for entry, end := d.lex.Find(text); entry < end; entry++ {
		r := &d.lex.Records[entry]
		if r.Traits&lexicon.Piece != 0 || reading != "" && !slices.Equal(d.lex.Spelled(r), morae) && !slices.Equal(d.lex.Spoken(r), morae) {
			continue
		}
		pos := d.lex.Grammar[d.lex.Records[entry].Class].POS
		l.common, l.proper, l.pronoun = l.common || !pos.IsProper() && !pos.IsVerb() && !pos.IsAdjective(), l.proper || pos.IsProper(), l.pronoun || pos == speech.Pronoun
		l.surname, l.givenName = l.surname || pos == speech.ProperSurname, l.givenName || pos == speech.ProperGivenName
	}
	return l
}

// isName reports whether the reading of h should last: its base is a name, or no word of the
// lexicon. It is not if the base is a common word, whether with one of its own readings or with a flourish: 本気《マジ》.
func (d *draft) isName(h hint.Hint) bool {
	base := d.u.Text[h.Base.Start:h.Base.End]
	end, _ := utf8.DecodeLastRuneInString(base)
	first, last := d.wordAt(h.Base.Start), d.wordAt(h.Whole.End-1)
	w := &d.words[last]
	switch {
	case h.Reversed, !kanji.IsLike(end) && !cjk.IsLetter(end), w.End > h.Whole.End, d.words[first].Start < h.Whole.Start && first == last:
		return false
	case d.listed(strings.Map(mora.Hiragana, h.Reading), h.Reading).pronoun && !hint.Fits(base, h.Reading, d.known): // 東京《ここ》
		return false
	case cjk.IsLetter(end):
		return true
	}
	as, spelling := d.listed(base, h.Reading), d.listed(base, "")
	switch {
	case d.hasTitle(last):
		return !as.common || as.proper // not 兄《にい》さん
	case w.POS.IsProper():
		return true
	case as.common, w.Conjugation != 0 && (!as.proper || !w.POS.IsAdjective()): // 清《きよ》 may be taken for a stem
		return false
	case !spelling.common: // but a count is read in many ways: 三月《みつき》
		return d.words[first].POS != speech.Numeral || w.POS != speech.SuffixCounter
	case utf8.RuneCountInString(base) == 1:
		return as.proper || spelling.givenName && hint.Fits(base, h.Reading, nil)
	}
	return as.proper && hint.Fits(base, h.Reading, nil) // 未来《みく》, but not 宇宙《そら》
}

// nameParts returns the surname and the given name of a full name, if the lexicon has one of them with its part of the reading.
func (d *draft) nameParts(base, reading string) (parts []name) {
	const maxChars, maxKana = 9, 16
	if n := utf8.RuneCountInString(base); n < 3 || n > maxChars || len(reading) > maxKana*kanji.KanaSize || strings.ContainsAny(reading, "'/") {
		return nil
	}
	best := 0
	for i := range base {
		for j := range reading {
			if i == 0 || j == 0 || !kanji.StartsMora(strings.Map(mora.Katakana, reading[j:])) {
				continue
			}
			surname, given := name{text: strings.TrimRight(base[:i], " ・"), reading: reading[:j]}, name{text: base[i:], reading: reading[j:]}
			listed := []bool{d.listed(surname.text, surname.reading).surname, d.listed(given.text, given.reading).givenName}
			if !listed[0] && !listed[1] {
				continue
			}
			score, found := 0, []name(nil)
			for k, part := range []name{surname, given} {
				size := utf8.RuneCountInString(part.text)
				if part.weak = size == 1; listed[k] {
					score, found = score+2*min(size, 2)+1, append(found, part)
				} else if size > 1 && (d.mayBeName(part) || k == 0 && d.listed(part.text, part.reading).common) { // many surnames are common words too
					score, found = score+2, append(found, part)
				}
			}
			if score > best && score > 3 { // one listed kanji is no evidence
				best, parts = score, found
			}
		}
	}
	return parts
}

// mayBeName reports whether a part that the lexicon does not list as a name can be one: its
// kanji can be read so, and it is no common word, whose first sound a compound may voice.
func (d *draft) mayBeName(part name) bool {
	morae, _ := mora.Append(nil, part.reading)
	for entry, end := d.lex.Find(part.text); entry < end && len(morae) > 0; entry++ {
		if spelled := d.lex.Spelled(&d.lex.Records[entry]); len(spelled) == len(morae) && slices.Equal(spelled[1:], morae[1:]) &&
			!d.lex.Grammar[d.lex.Records[entry].Class].POS.IsProper() {
			return false
		}
	}
	return !strings.ContainsFunc(part.text, func(r rune) bool { return !kanji.IsLike(r) }) && hint.Fits(part.text, part.reading, d.known)
}
