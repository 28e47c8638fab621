package api

import (
	"bytes"
	"encoding/json"
	"slices"

	"github.com/jpserve/jpserve/api/wire"
	"github.com/jpserve/jpserve/phoneme"
)

// AppendLine appends the JSON that stands for one text in a detailed stream, without
// a line feed: r as a [wire.Result] or, if err is not nil, a [wire.FailedLine].
func AppendLine(dst []byte, r phoneme.Result, err error) []byte {
	if err != nil {
		return appendJSON(dst, wire.FailedLine{Error: problemFor(err)})
	}
	buf := bytes.NewBuffer(dst)
	lazy := phoneme.Lazy{Phonemes: slices.Values([]string{r.Phonemes}), Unread: r.Unread, Words: slices.Values(r.Words), AccentPhrases: slices.Values(r.AccentPhrases)}
	if r.Chunks != nil {
		lazy.Chunks = slices.Values(r.Chunks)
	}
	_ = WriteLine(buf, lazy) // a buffer takes all
	return buf.Bytes()
}

// each converts a slice. The result is never nil, which JSON would write as null.
func each[In, Out any](in []In, convert func(*In) Out) []Out {
	out := make([]Out, len(in))
	for i := range in {
		out[i] = convert(&in[i])
	}
	return out
}

func unread(u *phoneme.Unread) wire.Unread {
	return wire.Unread{Text: u.Text, Start: u.Start, End: u.End}
}

func chunk(c *phoneme.Chunk) wire.Chunk { return wire.Chunk(*c) }

func word(w *phoneme.Word) wire.Word {
	out := wire.Word{
		Surface: w.Surface, Start: w.Start, End: w.End, Phonemes: w.Phonemes,
		Reading: w.Reading, Pronunciation: w.Pronunciation, POS: w.POS, Source: w.Source, Confidence: w.Confidence,
		Lemma: w.Lemma, LemmaReading: w.LemmaReading, Accent: wire.Accent(w.Accent),
	}
	for _, p := range w.Furigana.List() {
		out.Furigana = out.Furigana.Append(wire.FuriganaPart(p))
	}
	for i, a := range w.Alternatives {
		out.Alternatives[i] = wire.Alternative(a)
	}
	return out
}

// Values that every result shares and none changes.
var (
	noLength float64
	pause    = wire.Mora{Text: "、", Vowel: "pau"}
)

func accentPhrase(p *phoneme.AccentPhrase) wire.AccentPhrase {
	out := wire.AccentPhrase{Moras: each(p.Moras, mora), Accent: p.Accent, IsInterrogative: p.Interrogative}
	if p.Pause {
		out.PauseMora = &pause
	}
	return out
}

func mora(m *phoneme.Mora) wire.Mora {
	out := wire.Mora{Text: m.Text, Vowel: m.Vowel}
	if m.Consonant != "" {
		out.Consonant, out.ConsonantLength = &m.Consonant, &noLength
	}
	return out
}

// appendJSON appends v, which is of a wire type, as one line without its end.
// The angle brackets of ruby stay readable.
func appendJSON[T any](dst []byte, v T) []byte {
	buf := bytes.NewBuffer(dst)
	encoder := json.NewEncoder(buf)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(v); err != nil {
		panic(err) // every value of the wire types can be encoded
	}
	return buf.Bytes()[:buf.Len()-1]
}
