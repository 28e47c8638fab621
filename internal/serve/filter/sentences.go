package filter

import (
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/text/textenc"
	"github.com/jpserve/jpserve/phoneme"
)

// sentenceBatcher cuts a stream into batches of sentences, each of which stands for a line.
type sentenceBatcher struct {
	input
	fragments *textenc.FragmentReader
	text      []byte // what is left of the latest fragment
	ended     bool   // its line ends after it
	fault     error  // or is bad from there on
	held      int    // bytes of the sentence under way
}

// feedSize is the most that the document is given at once, so that a batch ends near its size.
const feedSize = 1024

func (in *sentenceBatcher) next(b *batch) bool {
	b.reset()
	for in.err == nil && !in.full(b) {
		if len(in.text) == 0 && !in.ended && !in.read(len(b.lines) == 0) {
			break
		}
		size := min(len(in.text), feedSize)
		if in.maxLine > 0 {
			size = min(size, in.maxLine-in.held)
		}
		for 0 < size && size < len(in.text) && !utf8.RuneStart(in.text[size]) {
			size--
		}
		switch {
		case size > 0:
			in.feed(b, string(in.text[:size]))
			in.text = in.text[size:]
		case len(in.text) > 0:
			if !in.ended {
				in.fragments.Skip()
			}
			in.fault = &TooLongError{in.maxLine}
			fallthrough
		default:
			in.endLine(b)
		}
	}
	return len(b.lines) > 0
}

// read reports whether it has had more input.
func (in *sentenceBatcher) read(wait bool) bool {
	var err error
	if in.text, in.ended, err = in.fragments.Next(wait); err != nil {
		in.fault = in.lineFault(err)
	}
	return len(in.text) > 0 || in.ended
}

func (in *sentenceBatcher) feed(b *batch, fragment string) {
	in.held += len(fragment)
	for sentence, err := range in.document.Feed(fragment) {
		b.add([]byte(sentence.Text()), in.count+1, err)
		b.parsed, in.held = append(b.parsed, sentence), in.held-len(sentence.Text())
	}
}

// endLine ends the line. If it is bad, one failure stands for all that has not been answered of it.
func (in *sentenceBatcher) endLine(b *batch) {
	if in.fault == nil {
		in.feed(b, "\n")
	} else {
		in.document.Feed("\n")
		b.add(nil, in.count+1, in.fault)
		b.parsed = append(b.parsed, phoneme.Line{})
	}
	in.count++
	in.text, in.ended, in.fault, in.held = nil, false, nil, 0
}
