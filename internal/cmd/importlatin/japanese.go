package importlatin

import (
	"math"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/base/table"
	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// romanised gathers the Japanese words that share a passport's spelling, which
// leaves long vowels out.
type romanised struct {
	weights map[string]float64      // by pronunciation
	words   map[string]japaneseWord // the commonest of each pronunciation
}

// best returns the likeliest word and its weight.
func (r *romanised) best() (word japaneseWord, weight float64) {
	for _, kana := range sortedKeys(r.weights) {
		if r.weights[kana] > weight {
			word, weight = r.words[kana], r.weights[kana]
		}
	}
	return word, weight
}

func (b *builder) romanise() map[string]*romanised {
	hepburn := map[string]string{"ン": "n", "ヅ": "zu", "ヂ": "ji", "ヲ": "o"}
	for _, f := range table.Rows(data.LatinRomaji) {
		if f[2] == "hepburn" {
			hepburn[f[1]] = f[0]
		}
	}
	index := map[string]*romanised{}
	for _, w := range b.japanese {
		key := passport(w, hepburn)
		// A short word is not taken to hide a break after n: Nana is not 南ア.
		plain, _ := loan.Romaji(nil, key)
		if key == "" || len(key) < 6 && slices.Contains(w.spoken, mora.Nasal) && !slices.Contains(plain, mora.Nasal) {
			continue
		}
		if index[key] == nil {
			index[key] = &romanised{weights: map[string]float64{}, words: map[string]japaneseWord{}}
		}
		r, kana := index[key], mora.Kana(fold(w.spoken))
		// A cost is about 800 times a negative log probability. Romaji is mostly names.
		weight := math.Exp(float64(8000-w.cost) / 800)
		if !w.name {
			weight /= 50
		}
		if len(plain) == len(w.spoken) { // a long vowel could have been written
			weight *= 2
		}
		r.weights[kana] += weight
		if old, ok := r.words[kana]; !ok || w.name && !old.name || w.name == old.name && w.cost < old.cost {
			r.words[kana] = w
		}
	}
	return index
}

// passport returns w in Hepburn's spelling without long o and u, or "" if it has a foreign sound.
func passport(w japaneseWord, hepburn map[string]string) string {
	var s []byte
	for i, m := range w.spelled {
		if i > 0 && w.spoken[i] == mora.Long && w.spoken[i-1].Vowel() != mora.E && w.spoken[i-1].Vowel() != mora.I {
			continue
		}
		letters := hepburn[m.String()]
		if m == mora.Geminate && i+1 < len(w.spelled) {
			next := hepburn[w.spelled[i+1].String()]
			letters = strings.Replace(next[:min(1, len(next))], "c", "t", 1)
		}
		if letters == "" {
			return ""
		}
		s = append(s, letters...)
	}
	return string(s)
}

// addJapanese adds rows for the common Japanese words whose long vowels, or
// whose accent if they are very common, romaji does not show. It returns the
// words of CMUdict that are Japanese.
func (b *builder) addJapanese(words map[string]candidate) map[string]bool {
	const known, common, veryCommon = 0.1, 0.6, 3 // weights
	const longest = 12                            // letters; longer names are those of small places
	japanese := map[string]bool{}
	for key, r := range b.romanise() {
		w, weight := r.best()
		plain, ok := loan.Romaji(nil, key)
		if !ok || len(key) < 3 {
			continue
		}
		if foreign, listed := words[key]; listed {
			// A common Japanese name wins over a foreign one that only lacks its long vowel.
			if len(key) < 5 || weight < veryCommon || !w.name || !slices.Equal(foreign.morae, plain) || len(w.spoken) == len(plain) {
				continue
			}
			b.rows = slices.DeleteFunc(b.rows, func(r row) bool { return r.spelling == key })
		}
		if b.phones[key] != "" {
			// An English word has fewer syllables than it seems to (shine), or is short.
			vowels := len(slices.DeleteFunc(slices.Clone(plain), func(m mora.Mora) bool { return m.Vowel() == mora.None }))
			vowels -= strings.Count(key, "ai") + strings.Count(key, "ei") + strings.Count(key, "ii")
			sure := len(key) >= 7 && weight >= common || len(key) >= 5 && w.name && weight >= veryCommon
			if b.syllables[key] < vowels && !sure || len(key) < 5 && weight < common {
				continue
			}
			japanese[key] = true
		}
		_, guess := b.reader.Guess(nil, key)
		rare := weight < known || weight < common && (len(key) > 8 || len(key) < 5 || r.weights[mora.Kana(fold(plain))] > 0)
		if rare || len(key) > longest || slices.Equal(fold(plain), fold(w.spoken)) && (weight < veryCommon || guess.Accent == w.accent) {
			continue
		}
		if slices.Equal(mora.AppendSpoken(nil, w.spelled), w.spoken) && !slices.Equal(w.spelled, w.spoken) {
			b.rows = append(b.rows, row{key, loan.Notation(w.spelled, w.accent), loan.Japanese})
		} else {
			b.rows = append(b.rows, row{spelling: key, reading: loan.Notation(w.spoken, w.accent)})
		}
	}
	return japanese
}
