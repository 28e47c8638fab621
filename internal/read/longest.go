package read

import (
	"context"
	"strings"

	"github.com/jpserve/jpserve/internal/read/longest"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/hint"
)

// Longest adds to dst the IPA that a longest match in opts.Layers gives for text
// and, if words is set, returns the words. The text is normalised only if it has a hint.
func (a *Analyzer) Longest(ctx context.Context, dst []byte, text string, opts Options, words bool) ([]byte, *speech.Utterance, error) {
	d := a.begin(0, text, opts)
	if opts.Hints == hint.Off || hint.NextCloser(text) < 0 || !d.hasHints() {
		d.u.Text, d.u.Origin, d.hints = text, d.u.Origin[:0], d.hints[:0]
	}
	return d.matchLongest(ctx, dst, words)
}

func (a *Analyzer) longestMatcher() *longest.Matcher {
	if a.longest == nil {
		a.longest = longest.New(a.lex)
	}
	return a.longest
}

// matchLongest converts the draft, whose hints have been found.
func (d *draft) matchLongest(ctx context.Context, dst []byte, words bool) ([]byte, *speech.Utterance, error) {
	if err := d.longestMatcher().Open(ctx, d.opts.Layers); err != nil {
		return dst, &d.u, err
	}
	dst = d.longest.Append(ctx, dst, &d.u, d.hints, longest.Options{Layers: d.opts.Layers, Words: words, AnyValue: d.opts.AnyValue})
	d.weighDoubts()
	return dst, &d.u, ctx.Err()
}

// hasHints runs the stages that find hints, and reports whether there are any.
func (d *draft) hasHints() bool {
	d.normalize()
	d.findHints()
	return len(d.hints) > 0
}

// ScansLines reports whether [Analyzer.LongestLines] can take opts, for a text of that size.
func (a *Analyzer) ScansLines(ctx context.Context, opts Options, size int) bool {
	return a.longestMatcher().Open(ctx, opts.Layers) == nil && a.longest.Indexed(opts.Layers, size)
}

// LongestLines is like Longest on each line of text, with a line feed between their
// answers, but faster. ScansLines must hold.
func (a *Analyzer) LongestLines(ctx context.Context, dst []byte, text string, opts Options) ([]byte, error) {
	for size := len(text); text != "" && ctx.Err() == nil; {
		start, end := a.hintedLine(text, opts)
		a.longestMatcher().Indexed(opts.Layers, size)
		dst = a.longest.AppendLines(ctx, dst, text[:start], opts.Layers)
		if start < end {
			dst, _, _ = a.drafts[0].matchLongest(ctx, dst, false) // only ctx can fail it now
		}
		text = text[end:]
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
