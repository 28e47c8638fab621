package phoneme

import (
	"context"
	"slices"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/render/furigana"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// convertMarked is convert for a text that has been parsed. The plain text is
// converted, and the offsets of the result are then moved to the source.
func (j *job) convertMarked(ctx context.Context, dst []byte, t *markup.Text, result *Lazy) (out []byte, err error) {
	var u *speech.Utterance
	if out = dst; j.longest {
		out, u, err = j.LongestMarked(ctx, dst, t, j.settings, result != nil || !j.verbatim())
	} else {
		var group []*speech.Utterance
		group, err = j.AnalyzeMarked(ctx, []*markup.Text{t}, j.settings)
		u = group[0]
	}
	if err != nil {
		return nil, err
	}
	out = j.finish(out, len(dst), u, t, result)
	if result != nil {
		relocate(result, t, j.detail)
	}
	return out, nil
}

// markedLines is lines for lines that have been parsed.
func (j *job) markedLines(ctx context.Context, dst []byte, texts []*markup.Text) ([]byte, error) {
	for j.longest && len(texts) > 0 {
		out, err := j.convertMarked(ctx, dst, texts[0], nil)
		if err != nil {
			return nil, err
		}
		dst, texts = render.EndLine(out, len(dst)), texts[1:]
	}
	// Many lines have nothing to say, and need no analysis.
	spoken := slices.DeleteFunc(slices.Clone(texts), func(t *markup.Text) bool { return t.Plain == "" })
	var group []*speech.Utterance
	var silence speech.Utterance
	for _, t := range texts {
		u := &silence
		if t.Plain != "" {
			if len(group) == 0 {
				var err error
				if group, err = j.AnalyzeMarked(ctx, spoken, j.settings); err != nil {
					return nil, err
				}
				j.accent(group)
				spoken = spoken[len(group):]
			}
			u, group = group[0], group[1:]
		}
		dst = render.EndLine(j.render(dst, u, t), len(dst))
	}
	return dst, nil
}

// render adds u in the job's format. t is what u was made from, or nil.
func (j *job) render(dst []byte, u *speech.Utterance, t *markup.Text) []byte {
	j.selector.Apply(u, t)
	if j.annotate {
		return furigana.AppendDocument(dst, u, t)
	}
	return render.Append(dst, u, j.format)
}

// relocate makes the offsets and surfaces of r those of t.Source, where they were
// those of t.Plain. The markup between two words becomes a word that says nothing.
func relocate(r *Lazy, t *markup.Text, detail bool) {
	plain, source := seeker{text: t.Plain}, counter{text: t.Source}
	origin := func(start, end int) speech.Span {
		s := t.Origin(speech.Span{Start: plain.at(start), End: plain.at(end)})
		return speech.Span{Start: max(s.Start, int32(source.bytes)), End: max(s.End, int32(source.bytes))}
	}
	for i := range r.Unread {
		u := &r.Unread[i]
		s := origin(u.Start, u.End)
		*u = Unread{t.Source[s.Start:s.End], source.at(s.Start), source.at(s.End)}
	}
	if !detail {
		return
	}
	words := r.Words
	r.Words = func(yield func(Word) bool) {
		plain, source = seeker{text: t.Plain}, counter{text: t.Source}
		add := func(w Word, end int32) bool {
			w.Surface, w.Start = t.Source[source.bytes:end], source.runes
			w.End = source.at(end)
			return yield(w)
		}
		skip := func(end int32) bool {
			return int(end) <= source.bytes || add(Word{POS: speech.Symbol.String(), Source: speech.FromNothing.String(), Confidence: 1}, end)
		}
		for w := range words {
			if s := origin(w.Start, w.End); !skip(s.Start) || !add(w, s.End) {
				return
			}
		}
		skip(int32(len(t.Source)))
	}
}

// seeker turns ascending counts of code points of a text into byte offsets.
type seeker struct {
	text         string
	bytes, runes int
}

func (s *seeker) at(count int) int32 {
	for ; s.runes < count; s.runes++ {
		_, size := utf8.DecodeRuneInString(s.text[s.bytes:])
		s.bytes += size
	}
	return int32(s.bytes)
}
