package corpus

import (
	"regexp"
	"slices"
)

// Pitch is a sentence's sounds, and for each whether the pitch is heard to fall after it.
type Pitch struct {
	Sounds []string
	Falls  []bool
}

var (
	fallMark = regexp.MustCompile(`['\]]`)
	// A fall is not heard at the end of a phrase, nor in a last です or ます.
	unheard    = regexp.MustCompile(`'([/、？]|$)|\]([#_?$])`)
	lastPolite = regexp.MustCompile(`([デマ])['\]](_?ス\$?)$`)
)

// ParsePitch reads katakana with AquesTalk's marks or JSUT's.
func ParsePitch(text string) Pitch {
	text = lastPolite.ReplaceAllString(unheard.ReplaceAllString(text, "$1$2"), "$1$2")
	p := Pitch{Sounds: Kana(text)}
	p.Falls = make([]bool, len(p.Sounds))
	for _, mark := range fallMark.FindAllStringIndex(text, -1) {
		if n := len(Kana(text[:mark[0]])); n > 0 {
			p.Falls[n-1] = true
		}
	}
	return p
}

// Agreed returns the number of falls that two labellings both have, and the faults of got: those falls
// that it lacks, and those that it alone has. Both are zero unless the three read alike.
func Agreed(first, second, got Pitch) (faults, agreed int) {
	if !slices.Equal(first.Sounds, second.Sounds) || !slices.Equal(first.Sounds, got.Sounds) {
		return 0, 0
	}
	for i, want := range first.Falls {
		if want != second.Falls[i] {
			continue
		}
		if want {
			agreed++
		}
		if want != got.Falls[i] {
			faults++
		}
	}
	return faults, agreed
}

// SharedFalls returns the two terms of an F1 score: twice the falls that want and got both
// have after a sound that they share, and the falls of both together.
func SharedFalls(want, got Pitch) (shared, all int) {
	rows := distances(want.Sounds, got.Sounds)
	for i, j := len(want.Sounds), len(got.Sounds); i > 0 && j > 0; {
		switch {
		case want.Sounds[i-1] == got.Sounds[j-1]:
			if i, j = i-1, j-1; want.Falls[i] && got.Falls[j] {
				shared += 2
			}
		case rows[i-1][j-1] < rows[i][j]:
			i, j = i-1, j-1
		case rows[i-1][j] < rows[i][j]:
			i--
		default:
			j--
		}
	}
	for _, falls := range slices.Concat(want.Falls, got.Falls) {
		if falls {
			all++
		}
	}
	return shared, all
}
