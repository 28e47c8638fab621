package read

import (
	"context"
	"slices"
	"strings"
	"unsafe"

	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/text/hint"
)

// worthIndexing is the length of text for which a small trie is indexed.
const worthIndexing = 4 << 10

// findIndexes sets a.indexes to those of layers, and reports whether each has one for a text of that size.
func (a *Analyzer) findIndexes(layers []*Layer, size int) bool {
	a.indexes = a.indexes[:0]
	for _, l := range layers {
		ix := l.Index
		if l.index != nil && (l.large || size >= worthIndexing) {
			ix = l.index()
		}
		if ix == nil {
			return false
		}
		a.indexes = append(a.indexes, ix)
	}
	return len(layers) > 0 && len(layers) <= prefix.MaxLayers
}

// scan is read by g.indexes.
func (g *greedy) scan(ctx context.Context, text string) {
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
func (g *greedy) write(matches []prefix.Match, text string) ([]prefix.Match, string) {
	out, last, at, i := len(g.ipa), g.last, 0, 0
	ipa, indexes := g.ipa[:cap(g.ipa)], g.indexes
	for ; i < len(matches); i++ {
		m := matches[i]
		t, value := tokenWord, indexes[m.Layer()].Value(m)
		if m.Loose() {
			t = tokenLoose
		}
		if room := 1 + prefix.MaxValue; len(ipa)-out < room {
			ipa = slices.Grow(ipa[:out], room)
			ipa = ipa[:cap(ipa)]
		}
		ipa[out] = ' '
		if uint(len(value)-1) < prefix.Padding {
			if value[0] >= isMarker[0] || string(value) == "ha" {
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

// ScansLines reports whether [Analyzer.LongestLines] can take opts, for a text of that size.
func (a *Analyzer) ScansLines(opts Options, size int) bool { return a.findIndexes(opts.Layers, size) }

// LongestLines is like Longest on each line of text, with a line feed between their
// answers, but faster. ScansLines must hold.
func (a *Analyzer) LongestLines(ctx context.Context, dst []byte, text string, opts Options) ([]byte, error) {
	// No key of an index holds a line feed, so lines without hints can be scanned as one text.
	for size := len(text); text != "" && ctx.Err() == nil; {
		g := greedy{draft: a.begin(0, "", opts), ipa: dst}
		start, end := a.hintedLine(text, opts)
		a.findIndexes(opts.Layers, size)
		g.scan(ctx, text[:start])
		if start < end {
			g.readDraft(ctx)
		}
		dst, text = g.ipa, text[end:]
	}
	return dst, ctx.Err()
}

// hintedLine returns the first line of text that has a hint, which it leaves in draft 0,
// or else an empty span at the end of text.
func (a *Analyzer) hintedLine(text string, opts Options) (start, end int) {
	for opts.Hints != hint.Off {
		at := hint.NextCloser(text[end:])
		if at < 0 {
			break
		}
		start = strings.LastIndexByte(text[:end+at], '\n') + 1
		line, _, _ := strings.Cut(text[start:], "\n")
		end = start + len(line)
		if a.begin(0, line, opts).hasHints() {
			return start, end
		}
	}
	return len(text), len(text)
}
