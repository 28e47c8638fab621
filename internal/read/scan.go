package read

import (
	"context"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/jpserve/jpserve/internal/lexicon/prefix"
	"github.com/jpserve/jpserve/internal/text/hint"
)

// soleIndex returns the index of the built-in trie if that is the only layer. It
// has no markers and its values are IPA, so a longest match needs nothing but a scan.
func (o *Options) soleIndex() *prefix.Index {
	if len(o.Layers) != 1 {
		return nil
	}
	return o.Layers[0].Index
}

// scan is read for a sole index.
func (g *greedy) scan(ctx context.Context, ix *prefix.Index, text string) {
	if g.scanner == nil {
		g.scanner = new(prefix.Scanner)
	}
	for text != "" && ctx.Err() == nil {
		text = g.write(ix, g.scanner.Scan(ix, text), text)
	}
}

// write converts matches, which start text, and returns the rest of it.
func (g *greedy) write(ix *prefix.Index, matches []prefix.Match, text string) string {
	room := prefix.Padding
	for _, m := range matches {
		room += 1 + max(m.ValueLen(), utf8.UTFMax)
	}
	out, last, at := len(g.ipa), g.last, 0
	ipa := slices.Grow(g.ipa, room)[:out+room]
	for _, m := range matches {
		t, value := tokenWord, ix.Value(m)
		if m.Loose() {
			t = tokenLoose
		}
		ipa[out] = ' '
		if uint(len(value)-1) < prefix.Padding {
			out += int(spaces[last&3][t&3])
			*(*[prefix.Padding]byte)(ipa[out:]) = [prefix.Padding]byte(value[:prefix.Padding]) // with no call
			out += len(value)
		} else {
			if len(value) == 0 {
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
	return text[at:]
}

// ScansLines reports whether [Analyzer.LongestLines] can take o.
func (o *Options) ScansLines() bool { return o.soleIndex() != nil }

// LongestLines is like Longest on each line of text, with a line feed between their
// answers, but faster. opts.ScansLines must hold.
func (a *Analyzer) LongestLines(ctx context.Context, dst []byte, text string, opts Options) ([]byte, error) {
	// No key of the index holds a line feed, so lines without hints can be scanned as one text.
	for text != "" && ctx.Err() == nil {
		g := greedy{draft: a.begin(0, "", opts), ipa: dst}
		start, end := a.hintedLine(text, opts)
		g.scan(ctx, opts.soleIndex(), text[:start])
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
