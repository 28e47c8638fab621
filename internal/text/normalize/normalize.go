// Package normalize brings the many ways of typing a text to the one that the
// dictionaries use, and keeps a map back to the offsets of the original.
//
// There are two passes. The first folds characters much as NFKC does. The second
// respells what stands for a kana in its context: ゝ, a dash typed for ー, the
// kanji 力 typed for カ. Old kanji forms and 々 are left to later stages.
//
// All input must be valid UTF-8.
package normalize

import "github.com/jpserve/jpserve/internal/speech"

// Apply sets u.Text and u.Origin from u.Original. Text that needs no change is
// shared, not copied, and leaves u.Origin empty.
//
// A dropped character belongs to the character before it, or at the start of the
// text to the one after it. Where one character becomes several, the first has
// the original text and the rest are empty at its end.
func Apply(u *speech.Utterance) {
	e := editor{src: u.Original, origin: u.Origin[:0], track: true}
	u.Text = e.normalize()
	u.Origin = e.origin
}

// String returns the normal form of s.
func String(s string) string {
	e := editor{src: s}
	return e.normalize()
}

// Clean reports whether s is its own normal form.
func Clean(s string) bool { return String(s) == s }

func (e *editor) normalize() string {
	doubtful := e.fold()
	text := e.finish()
	if text == "" {
		// Nothing is left for the dropped characters to belong to.
		e.origin = e.origin[:0]
		return e.src
	}
	if !doubtful {
		return text
	}
	second := editor{src: text, track: e.track}
	second.respell()
	if second.done == 0 {
		return text
	}
	text = second.finish()
	if len(e.origin) > 0 {
		for i, at := range second.origin {
			second.origin[i] = e.origin[at]
		}
	}
	e.origin = second.origin
	return text
}
