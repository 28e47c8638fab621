package longest

import (
	"context"
	"slices"
	"unsafe"

	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/read/userdict"
)

// Indexed reports whether each of layers has an index for a text of that size, and sets g.indexes to those.
func (g *Matcher) Indexed(layers []*userdict.Layer, size int) bool {
	g.indexes = g.indexes[:0]
	for _, l := range layers {
		ix := g.builtin
		if l.Builtin == nil {
			ix = l.IndexFor(size)
		}
		if ix == nil {
			return false
		}
		g.indexes = append(g.indexes, ix)
	}
	return len(layers) > 0 && len(layers) <= prefix.MaxLayers
}

// AppendLines is like Append on each line of text, which has no hints, with the line feeds kept. No key of an
// index holds one, so the lines are scanned as one text. The last call of Indexed must have been for layers, and true.
func (g *Matcher) AppendLines(ctx context.Context, dst []byte, text string, layers []*userdict.Layer) []byte {
	g.opts, g.ipa, g.last = Options{Layers: layers}, dst, tokenNone
	g.scan(ctx, text)
	return g.ipa
}

// scan is read by g.indexes.
func (g *Matcher) scan(ctx context.Context, text string) {
	if g.scanner == nil {
		g.scanner = new(prefix.Scanner)
	}
	for text != "" && ctx.Err() == nil {
		for matches := g.scanner.Scan(text, g.indexes...); len(matches) > 0; matches = matches[1:] {
			if matches, text = g.write(matches, text); len(matches) == 0 {
				break
			}
			size := g.step(text)
			if text = text[size:]; size != matches[0].Size() {
				break
			}
		}
	}
}

// write converts matches, which start text, up to one that the tries must settle. It returns the rest of both.
func (g *Matcher) write(matches []prefix.Match, text string) ([]prefix.Match, string) {
	out, last, at, i := len(g.ipa), g.last, 0, 0
	ipa, indexes := g.ipa[:cap(g.ipa)], g.indexes
	for ; i < len(matches); i++ {
		m := matches[i]
		t, value := tokenWord, indexes[m.Layer()].Value(m)
		if m.Loose() {
			t = tokenLoose
		}
		if need := 1 + prefix.MaxValue; len(ipa)-out < need {
			ipa = slices.Grow(ipa[:out], need)
			ipa = ipa[:cap(ipa)]
		}
		ipa[out] = ' '
		if uint(len(value)-1) < prefix.Padding {
			if userdict.NeedsTrie(value) || string(value) == "ha" {
				break
			}
			out += int(spaces[last&3][t&3])
			*(*[prefix.Padding]byte)(ipa[out:]) = [prefix.Padding]byte(value[:prefix.Padding]) // with no call
			out += len(value)
		} else {
			if len(value) == 0 {
				if !prefix.CanStart(text[at:]) {
					break
				}
				if t, value = tokenUnmatched, unsafe.Slice(unsafe.StringData(text[at:]), m.Size()); text[at] <= ' ' {
					t = tokenNone
				}
			}
			out += int(spaces[last&3][t&3])
			out += copy(ipa[out:], value)
		}
		last, at = t, at+m.Size()
	}
	g.ipa, g.last = ipa[:out], last
	return matches[i:], text[at:]
}
