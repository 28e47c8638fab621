package importlatin

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/read/latin/letters"
	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// isSpelled reports whether c is read as the names of its letters.
func isSpelled(c candidate) bool {
	loose := strings.NewReplacer("エッチ", "エーチ", "デー", "ディー", "テー", "ティー", "ヴィー", "ブイ", "ダブリュー", "ダブル", "ダブリュ", "ダブル")
	normal := func(ms []mora.Mora) string {
		return loose.Replace(mora.Kana(mora.AppendSpoken(nil, ms)))
	}
	names, _ := loan.Spell(nil, c.spelling)
	return wordPattern.MatchString(strings.ToLower(c.spelling)) && normal(names) == normal(c.morae)
}

// choose returns the best reading of each spelling as a word, not as an acronym.
func (b *builder) choose() map[string]candidate {
	words := map[string]candidate{}
	for key, all := range b.candidates {
		all = slices.DeleteFunc(slices.Clone(all), func(c candidate) bool {
			return loan.IsCapitals(c.spelling) && len(key) <= 4 || isSpelled(c) || !b.fits(key, c) || b.isFalseFriend(key, c)
		})
		if len(all) > 0 {
			words[key] = slices.MinFunc(all, func(x, y candidate) int {
				return cmp.Or(cmp.Compare(b.penalty(key, x), b.penalty(key, y)), x.cost-y.cost)
			})
		}
	}
	return words
}

// isFalseFriend reports whether c is a rare loan from another language that is
// spelled like an English word: コンヘスチオン for congestion.
func (b *builder) isFalseFriend(key string, c candidate) bool {
	_, common := b.katakana[mora.Kana(c.morae)]
	return c.origin >= unidicLemma && c.spelling == key && b.phones[key] != "" && !common && !b.soundsEnglish(key, c.morae)
}

// fits reports whether c reads the whole of its spelling.
func (b *builder) fits(key string, c candidate) bool {
	word := strings.Map(func(r rune) rune {
		if strings.ContainsRune(" -'.", r) {
			return -1
		}
		return r
	}, key)
	if !wordPattern.MatchString(word) {
		return c.origin <= unidicSurface
	}
	if c.origin == naistSurface && len(word) > 3 {
		return true
	}
	_, fit := b.toSounds.align(pair{word, letters.Sounds(c.morae)})
	if word != key { // phrases are often clipped: ツアコン
		return fit > leastFit+1
	}
	return fit > leastFit-1
}

// penalty ranks the readings of a word by their source, by how common they are,
// and by how far they are from its English pronunciation, so that glass is グラス and Michael マイケル.
func (b *builder) penalty(key string, c candidate) float64 {
	p := [...]float64{naistSurface: 0, unidicSurface: 1, unidicLemma: 1.5, unidicVariant: 4}[c.origin]
	kana := mora.Kana(c.morae)
	if cost, ok := b.katakana[kana]; ok {
		p -= min(2.5, 1+max(0, float64(7000-cost)/2000))
	}
	// Today's spelling has メイン and デイリー where dictionaries have メーン and デーリー.
	if (strings.Contains(key, "ai") || strings.Contains(key, "ay")) && strings.Contains(letters.Sounds(c.morae), "ei") {
		p -= 3
	}
	if english, ok := b.english[key]; ok {
		return p + 0.8*float64(corpus.Distance([]byte(letters.Sounds(fold(english))), []byte(letters.Sounds(fold(c.morae)))))
	}
	if wordPattern.MatchString(key) {
		_, fit := b.toSounds.align(pair{key, letters.Sounds(c.morae)})
		p -= 2 * fit
	}
	return p
}

// addRows adds the word's row, if it has one, and those of its uses of capitals that read otherwise.
func (b *builder) addRows(key string, word candidate) {
	if word.morae != nil {
		spelling := key
		if hasInnerCapital(word.spelling) && !loan.IsCapitals(word.spelling) {
			spelling = word.spelling
		}
		b.rows = append(b.rows, row{spelling: spelling, reading: loan.Notation(word.morae, word.accent)})
	}
	all := slices.Clone(b.candidates[key])
	slices.SortStableFunc(all, func(x, y candidate) int { return cmp.Or(cmp.Compare(x.origin, y.origin), x.cost-y.cost) })
	seen := map[string]bool{}
	for _, c := range all {
		capitals := loan.IsCapitals(c.spelling)
		if seen[c.spelling] || !hasInnerCapital(c.spelling) || c.origin > unidicSurface || !capitals && c.spelling == word.spelling {
			continue
		}
		seen[c.spelling] = true
		if word.morae != nil && len(key) > 3 && (capitals && len(key) > 4 || b.isCommon(key) || slices.Equal(fold(c.morae), fold(word.morae))) {
			continue // SMILE is the word, though a dictionary has an acronym too
		}
		r := row{spelling: c.spelling, reading: loan.Notation(c.morae, c.accent)}
		if isSpelled(c) {
			if r.reading = "*"; c.accent == 0 {
				r.reading = "*="
			}
		}
		if !capitals && word.morae != nil {
			r.tag = loan.Exact
		}
		b.rows = append(b.rows, r)
	}
}

// isCommon reports whether an English word is also written in small letters in Japanese text.
func (b *builder) isCommon(key string) bool {
	return b.phones[key] != "" && slices.ContainsFunc(b.candidates[key], func(c candidate) bool {
		return c.spelling == key && c.origin <= unidicLemma && !isSpelled(c)
	})
}

func hasInnerCapital(s string) bool {
	return !strings.Contains(s, " ") && strings.ToLower(s[1:]) != s[1:] || loan.IsCapitals(s)
}
