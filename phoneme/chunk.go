package phoneme

import (
	"iter"
	"strings"

	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// Chunk is a part of a text that a voice can take by itself.
type Chunk struct {
	Start, End int
	Phonemes   string
}

// Chunked reports whether a result has [Result.Chunks].
func (o Options) Chunked() bool { return o.Split == SplitSentence || o.MaxLength > 0 }

func (o *Options) chunking() render.Chunking {
	return render.Chunking{Sentences: o.Split == SplitSentence, MaxLength: o.MaxLength}
}

// chunks returns the chunks of u. t is what u was made from, or nil.
func (j *job) chunks(u *speech.Utterance, t *markup.Text) iter.Seq[Chunk] {
	pieces := j.chunking.Chunks(u, j.format)
	return func(yield func(Chunk) bool) {
		count := counter{text: u.Original}
		if t != nil {
			count.text = t.Source
		}
		for end, phonemes := range pieces {
			if int(end) == len(u.Original) {
				end = int32(len(count.text))
			} else if t != nil {
				end = t.Origin(speech.Span{Start: end, End: end}).End
			}
			start := count.runes
			if !yield(Chunk{start, count.at(max(end, int32(count.bytes))), phonemes}) {
				return
			}
		}
	}
}

// Feed takes the next fragment of the document, in place of Next, and returns the lines that it
// completes. With [SplitSentence] it returns each sentence as a Line as soon as its end
// mark has come, and none for what is blank. The results do not depend on where the
// fragments are cut, but each must hold whole characters. End the last line with a line feed.
//
// A [*MarkupError] stands for one Line, and a [*TextError] for the whole fragment, which is not taken.
func (d *Document) Feed(fragment string) iter.Seq2[Line, error] {
	if err := checkText(fragment); err != nil {
		return func(yield func(Line, error) bool) { yield(Line{}, err) }
	}
	split := d.opts.Split == SplitSentence
	if d.stream == nil {
		d.stream = d.reader.Stream(split)
	}
	var done []markup.Sentence
	for line := range strings.Lines(fragment) {
		text, ended := strings.CutSuffix(line, "\n")
		done = d.stream.Feed(done, text, ended)
	}
	return func(yield func(Line, error) bool) {
		for _, s := range done {
			line, err := Line{document: d, text: s.Text, column: s.Column}, markupError(s.Err)
			if len(s.Source) > maxText {
				err = errTooLong
			}
			if err != nil {
				line.text = markup.Text{Source: s.Source}
			} else if split && strings.TrimSpace(s.Plain) == "" {
				continue
			}
			if d.admit(&line.text); !yield(line, err) {
				return
			}
		}
	}
}

// Text returns the line or the sentence as it was sent.
func (l Line) Text() string { return l.text.Source }

// shift adds n to every offset.
func (l *Lazy) shift(n int) {
	for i := range l.Unread {
		l.Unread[i].Start += n
		l.Unread[i].End += n
	}
	l.Words = mapped(l.Words, func(w *Word) { w.Start, w.End = w.Start+n, w.End+n })
	l.Chunks = mapped(l.Chunks, func(c *Chunk) { c.Start, c.End = c.Start+n, c.End+n })
}

// mapped returns items, which may be nil, with a change made to each.
func mapped[T any](items iter.Seq[T], change func(*T)) iter.Seq[T] {
	if items == nil {
		return nil
	}
	return func(yield func(T) bool) {
		for item := range items {
			if change(&item); !yield(item) {
				return
			}
		}
	}
}
