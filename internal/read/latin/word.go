package latin

import (
	"strings"

	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/text/cjk"
)

// letters adds the words of the first n bytes of win, a run of letters that
// starts at w.pos. It returns the reading of the last.
func (w *writer) letters(win window, n int, setting loan.Setting) (r loan.Reading) {
	base := w.pos
	if win.ends != nil {
		end := base + win.offset(n)
		if marked := markLong(w.u.Text[base:end]); marked != "" {
			if morae, ok := loan.Romaji(w.u.Morae, marked); ok {
				r = loan.Reading{Method: loan.Romanised, Japanese: true}
				w.voice(end, morae, r)
				return r
			}
		}
	}
	for i := 0; i < n; {
		size, e, listed := firstPart(win.text[i:n], setting)
		part, start := win.text[i:i+size], len(w.u.Morae)
		morae := w.u.Morae
		switch {
		case listed:
			morae, r = e.Append(morae)
		case isPluralAcronym(part):
			morae, r = loan.Builtin().Append(morae, part[:size-1], loan.Alone)
			morae, _ = loan.Inflect(morae, start, "", "s")
		case size <= 2 && size < n: // a piece of NaCl or kWh
			morae, r = loan.Spell(morae, part)
		default:
			morae, r = loan.Builtin().Guess(morae, part)
		}
		i += size
		w.voice(base+win.offset(i), morae, r)
	}
	return r
}

// firstPart returns the length of the first word of a run of letters that may be
// in camel case: as many humps as make a listed word, or else one.
func firstPart(s string, setting loan.Setting) (size int, e loan.Entry, listed bool) {
	var buf [4]int
	ends := buf[:0]
	for end := 0; end < len(s) && len(ends) < cap(ends); {
		end += hump(s[end:])
		ends = append(ends, end)
	}
	for i := len(ends) - 1; i >= 0; i-- {
		e, listed = loan.Builtin().Lookup(s[:ends[i]], setting)
		// PCs is not pcs, nor is toDo todo, unless the table spells it so.
		if listed && (i == 0 && !isPluralAcronym(s[:ends[i]]) || e.Spelling == s[:ends[i]] || ends[i] > 4) {
			return ends[i], e, true
		}
	}
	return ends[0], loan.Entry{}, false
}

// hump returns the length of the first word of camel case: get, XML and Http in getXMLHttp.
func hump(s string) int {
	capitals := run(s, cjk.IsUpper)
	small := run(s[capitals:], cjk.IsLower)
	switch {
	case capitals <= 1 || small == 0 || s[capitals:capitals+small] == "s":
		return capitals + small
	case small == 1: // SDKv, IPv
		return capitals
	}
	// The last capital starts the next word, unless the rest is a word without it: NHKnews.
	if _, ok := loan.Builtin().Lookup(s[capitals-1:capitals+small], loan.Alone); !ok && small > 2 {
		if _, ok := loan.Builtin().Lookup(s[capitals:capitals+small], loan.Alone); ok {
			return capitals
		}
	}
	return capitals - 1
}

func isPluralAcronym(s string) bool {
	stem, ok := strings.CutSuffix(s, "s")
	return ok && len(stem) > 1 && loan.IsCapitals(stem)
}

// settingOf says how many words in capitals stand next to text[start:end].
func settingOf(text string, start, end int) (s loan.Setting) {
	if at(text, start-1) == ' ' && cjk.IsUpper(at(text, start-2)) {
		s++
	}
	if at(text, end) == ' ' && cjk.IsUpper(at(text, end+1)) && !cjk.IsLower(at(text, end+2)) {
		s++
	}
	return s
}
