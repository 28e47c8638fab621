package importlatin

import (
	"cmp"
	"log"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/read/latin/letters"
	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

const (
	teacherWeights = 1 << 22
	modelWeights   = 640 << 10
	// leastFit is the lowest mean log probability at which a reading is taken
	// to be that of its spelling, and not a clipping (スト for strike) or a translation.
	leastFit = -3.3
)

// builder makes the tables and the model. A teacher model learns loanwords from
// their letters and English phones, and reads the rest of CMUdict. The model
// that is shipped learns from both sets of words, from their letters alone.
type builder struct {
	sources
	own loan.Table

	toSounds, toPhones *aligner // of letters
	phoneSounds        *aligner
	english            map[string][]mora.Mora // the teacher's readings
	rows               []row
	reader             loan.Reader
	modelFile          string
}

type row struct {
	spelling, reading string
	tag               loan.Tag
}

func format(rows []row) loan.Table {
	slices.SortFunc(rows, func(a, b row) int {
		return cmp.Or(loan.Compare(a.spelling, b.spelling), strings.Compare(a.spelling, b.spelling))
	})
	var text strings.Builder
	for _, r := range rows {
		text.WriteString(strings.TrimSuffix(r.spelling+"\t"+r.reading+"\t"+string(r.tag), "\t") + "\n")
	}
	return loan.Table(text.String())
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

func (b *builder) build() error {
	b.learnAlignments()
	// Where a word has several readings, a first teacher says which is the English one.
	if err := b.teach(b.choose(), true); err != nil {
		return err
	}
	words := b.choose()
	if err := b.teach(words, false); err != nil {
		return err
	}
	if err := b.train(words); err != nil {
		return err
	}
	for _, key := range sortedKeys(b.candidates) {
		b.addRows(key, words[key])
	}
	b.reader.Own, b.reader.Imported = b.own, format(b.rows)
	japanese := b.addJapanese(words)
	b.reader.Imported = format(b.rows)
	b.reader.Guessed = format(b.guesses(japanese))
	log.Printf("%d words imported, %d guessed", len(b.rows), strings.Count(string(b.reader.Guessed), "\n"))
	return nil
}

func (b *builder) learnAlignments() {
	var sounds, phones, spoken []pair
	for _, key := range sortedKeys(b.candidates) {
		for _, c := range b.candidates[key] {
			if c.origin == unidicLemma && wordPattern.MatchString(key) {
				sounds = append(sounds, pair{key, letters.Sounds(c.morae)})
				if b.phones[key] != "" {
					spoken = append(spoken, pair{b.phones[key], letters.Sounds(c.morae)})
				}
			}
		}
	}
	for i, word := range sortedKeys(b.phones) {
		if i%5 == 0 {
			phones = append(phones, pair{word, b.phones[word]})
		}
	}
	b.toSounds = newAligner(sounds, 5, func(letter byte, sounds string) float64 {
		weight := math.Pow(0.3, math.Abs(float64(len(sounds)-1)))
		switch {
		case sounds == "":
		case strings.TrimPrefix(sounds, "Q") != "" && strings.TrimPrefix(sounds, "Q")[0]|0x20 == letter:
			weight *= 5
		case strings.ContainsRune("aeiouy", rune(letter)) != strings.ContainsAny(sounds[:1], "aiueoy-"):
			weight /= 20
		}
		return weight
	})
	b.phoneSounds = newAligner(spoken, 4, func(_ byte, sounds string) float64 { return [...]float64{0.01, 1, 0.5, 0.1, 0.02}[len(sounds)] })
	b.toPhones = newAligner(phones, 2, func(_ byte, phones string) float64 { return [...]float64{0.2, 1, 0.01}[len(phones)] })
}

// input returns the teacher's view of a word of CMUdict.
func (b *builder) input(word string) (letters.Word, bool) {
	if b.phones[word] == "" {
		return letters.Word{}, false
	}
	phones, fit := b.toPhones.align(pair{word, b.phones[word]})
	return letters.Word{Letters: word, Phones: phones}, fit > leastFit
}

func (b *builder) example(w letters.Word, morae []mora.Mora) (letters.Example, bool) {
	sounds, fit := b.toSounds.align(pair{w.Letters, letters.Sounds(morae)})
	return letters.Example{Word: w, Sounds: sounds}, fit > leastFit
}

// teach trains a teacher and has it read CMUdict. The first teacher learns only
// from words with one reading, and reads only those with several.
func (b *builder) teach(words map[string]candidate, first bool) error {
	var examples []letters.Example
	for _, key := range sortedKeys(words) {
		if w, ok := b.input(key); ok && (!first || !b.ambiguous(key)) {
			if e, ok := b.example(w, words[key].morae); ok && b.soundsEnglish(key, words[key].morae) {
				examples = append(examples, e)
			}
		}
	}
	// Loanwords are seldom inflected, so the teacher is shown plurals and past tenses made by rule.
	for i, key := range sortedKeys(words) {
		for _, ending := range []string{"s", "ed", "ing"} {
			form := key + ending
			if ending != "s" {
				form = strings.TrimSuffix(key, "e") + ending
			}
			if _, listed := words[form]; listed || first || i%2 == 0 || b.phones[key] == "" || !strings.HasPrefix(b.phones[form], b.phones[key]) {
				continue
			}
			morae, inflects := loan.Inflect(slices.Clone(words[key].morae), 0, key, ending)
			if w, ok := b.input(form); ok && inflects {
				if e, ok := b.example(w, morae); ok {
					examples = append(examples, e)
				}
			}
		}
	}
	teacher, err := letters.Load(letters.Train(examples, teacherWeights, 5))
	if err != nil {
		return err
	}
	b.english = map[string][]mora.Mora{}
	for word := range b.phones {
		if first && !b.ambiguous(word) {
			continue
		}
		if w, ok := b.input(word); ok {
			b.english[word] = teacher.Append(nil, w)
		}
	}
	log.Printf("a teacher learned %d words and read %d", len(examples), len(b.english))
	return nil
}

// soundsEnglish reports whether a reading follows the English pronunciation,
// and not the spelling or another language (ミヒャエル, アレルギー).
func (b *builder) soundsEnglish(word string, morae []mora.Mora) bool {
	const leastEnglish = -1.7 // mean log probability
	_, fit := b.phoneSounds.align(pair{b.phones[word], letters.Sounds(morae)})
	return fit > leastEnglish
}

func (b *builder) ambiguous(key string) bool {
	all := b.candidates[key]
	return slices.ContainsFunc(all, func(c candidate) bool { return !slices.Equal(c.morae, all[0].morae) })
}

func (b *builder) train(words map[string]candidate) (err error) {
	var examples []letters.Example
	add := func(word string, morae []mora.Mora, times int) {
		if e, ok := b.example(letters.Word{Letters: word}, morae); ok {
			examples = append(examples, slices.Repeat([]letters.Example{e}, times)...)
		}
	}
	for _, key := range sortedKeys(words) {
		if b.phones[key] != "" {
			add(key, words[key].morae, 3)
		} else if wordPattern.MatchString(key) {
			add(key, words[key].morae, 1)
		}
	}
	for _, key := range sortedKeys(b.english) {
		if _, listed := words[key]; !listed {
			add(key, b.english[key], 1)
		}
	}
	b.modelFile = letters.Train(examples, modelWeights, 3)
	b.reader.Model, err = letters.Load(b.modelFile)
	log.Printf("the model learned %d examples", len(examples))
	return err
}

// guesses returns rows for the words of CMUdict that the reader would read unlike the teacher.
func (b *builder) guesses(japanese map[string]bool) (rows []row) {
	for word, want := range b.english {
		if japanese[word] || len(word) < 3 || len(want) == 0 {
			continue
		}
		// A word displaces a listed acronym, unless it may well be that acronym.
		e, acronym := b.reader.Lookup(word, loan.Alone)
		if acronym && (!loan.IsCapitals(e.Spelling) || e.Reading != "*" || len(word) <= 4 && b.syllables[word] >= len(word)-1) {
			continue
		}
		got, r := b.reader.Guess(nil, word)
		switch d := corpus.Distance(fold(got), fold(want)); {
		case r.Method == loan.Spelled && len(word) <= 4, d == 0 && !acronym:
		case r.Method == loan.Derived && (d <= 1 || b.isBuiltOnStem(word, got)) && !acronym: // a known stem is surer than the teacher
		default:
			rows = append(rows, row{spelling: word, reading: mora.Kana(want)})
		}
	}
	return rows
}

// isBuiltOnStem reports whether a word is pronounced as a listed word and a short
// ending, or as two words, and its derived reading starts like the first.
func (b *builder) isBuiltOnStem(word string, derived []mora.Mora) bool {
	for cut := 3; cut < len(word); cut++ {
		stem, listed := b.reader.Lookup(word[:cut], loan.Alone)
		rest, starts := strings.CutPrefix(b.phones[word], b.phones[word[:cut]])
		if !listed || !starts || b.phones[word[:cut]] == "" {
			continue
		}
		head, _ := stem.Append(nil)
		if len(head) <= min(len(derived), cut+cut/4) && slices.Equal(head[:len(head)-1], derived[:len(head)-1]) &&
			(len(rest) <= 2 && cut > 3 || corpus.Distance([]byte(rest), []byte(b.phones[word[cut:]])) <= 1) {
			return true
		}
	}
	return false
}

// fold returns ms with the spellings of one sound made the same.
func fold(ms []mora.Mora) []mora.Mora {
	plain := strings.NewReplacer("ヴァ", "バ", "ヴィ", "ビ", "ヴェ", "ベ", "ヴォ", "ボ", "ヴ", "ブ").Replace(mora.Kana(ms))
	return mora.AppendSpoken(nil, mora.Must(plain))
}
