package book

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// Annotator adds furigana to books.
type Annotator struct {
	Converter *phoneme.Converter
	Options   phoneme.Options // the markup is the book's
	// RubyElements gives an EPUB 2 ruby elements, which it may not have, even if it has none yet.
	RubyElements bool
	// Progress is told of each stretch of the chapters that is done, in bytes. It may be nil.
	Progress func(n int64)
	// Unread is told of kanji that have no reading. It may be nil.
	Unread func(c Chapter, line int, text string)
}

// Write writes b to w with furigana. Take them away, and the bytes are as they were; in an EPUB,
// those of each member. A text that cannot be read fails before anything has been written.
func (a Annotator) Write(ctx context.Context, w io.Writer, b *Book) error {
	if b.Markup == phoneme.MarkupSSML {
		return errors.New("SSML has no notation for furigana")
	}
	a.Options.Markup = b.Markup
	document, err := phoneme.NewBook(a.Options)
	if err != nil {
		return err
	}
	edit := func(i int) ([]byte, error) {
		t, err := b.Chapters[i].load(b.Encoding)
		if err != nil {
			return nil, err
		}
		out, err := a.annotate(ctx, document, b.Chapters[i], t, b.notation(t, a.RubyElements))
		return out, b.Chapters[i].Fault(err)
	}
	if !b.IsEPUB() {
		out, err := edit(0)
		if err == nil {
			_, err = w.Write(out)
		}
		return err
	}
	for _, c := range b.Chapters {
		t, err := c.load(b.Encoding)
		if err != nil {
			return err
		}
		a.RubyElements = a.RubyElements || strings.Contains(t.text, "</ruby>")
	}
	return b.epub.write(w, edit)
}

func (a Annotator) annotate(ctx context.Context, d *phoneme.Document, c Chapter, t loaded, n notation) ([]byte, error) {
	editor, fenced := textenc.NewEditor(t.raw, t.text, t.encoding), n.fences(t.text)
	var held phoneme.Annotation // until it is known whether the next continues it
	done := 0
	flush := func() error {
		for _, in := range n.insertions(t.text, held) {
			if in.at < done || in.text == "" { // two words may ask for the same emptyRuby
				continue
			}
			if err := editor.Insert(in.at, in.text); err != nil {
				return err
			}
			done = in.at
		}
		return nil
	}
	var reported int64
	progress := func(at int) {
		if read := int64(at) * int64(len(t.raw)) / int64(max(len(t.text), 1)); a.Progress != nil && (read-reported > 4<<10 || at == len(t.text)) {
			a.Progress(read - reported)
			reported = read
		}
	}
	line, counted := 1, 0
	err := a.Converter.Annotate(ctx, d, t.text, func(next phoneme.Annotation) error {
		progress(next.Start)
		for len(fenced) > 0 && fenced[0][1] <= next.Start {
			fenced = fenced[1:]
		}
		switch {
		case len(fenced) > 0 && fenced[0][0] < next.End:
		case next.Reading == "":
			if line, counted = line+strings.Count(t.text[counted:next.Start], "\n"), next.Start; a.Unread != nil {
				a.Unread(c, line, t.text[next.Start:next.End])
			}
		case n.byWord && next.Continues && held.End == next.Start:
			held.End, held.Reading = next.End, held.Reading+next.Reading
		default:
			err := flush()
			held = next
			return err
		}
		return nil
	})
	if err == nil {
		err = flush()
	}
	progress(len(t.text))
	return editor.Bytes(), err
}
