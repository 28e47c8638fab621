package trainreading

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/cmd/files"
	"github.com/jpserve/jpserve/internal/lexicon/builtin"
	"github.com/jpserve/jpserve/internal/read"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/normalize"
)

// DisputesCommand is "maintain disputes".
type DisputesCommand struct {
	Corpora string `arg:"" type:"existingdir" help:"The directory of votes.tsv."`
	Most    int    `default:"20" help:"The most places to list of one word."`
}

// question is a place that is worth a label.
type question struct {
	place
	reading    string
	confidence float64
	line       string // with the place in brackets
}

// Run prints the disputed words that have no reading yet, or another than this build's: the commonest
// first, and of each the least sure places. The first four columns are a row of labels.tsv, once it is checked.
func (c DisputesCommand) Run() error {
	lines, err := readVotes(filepath.Join(c.Corpora, "votes.tsv"), files.Data("sentences/labels.tsv"))
	if err != nil {
		return err
	}
	settle(lines)
	d, err := builtin.Open("", slog.New(slog.DiscardHandler))
	if err != nil {
		return err
	}
	defer d.Close()
	a, byWord := read.New(d.Lexicon), map[string][]question{}
	for _, l := range lines {
		if !slices.ContainsFunc(l.tokens, func(t token) bool { return t.votes != "" && !t.labelled }) {
			continue
		}
		text := fromTokens(l.tokens).text
		u, err := a.Analyze(context.Background(), text, read.Options{Doubt: true})
		if err != nil {
			return err
		}
		var span speech.Span
		at := place{id: l.id}
		for _, t := range l.tokens {
			span = speech.Span{Start: span.End, End: span.End + int32(len(normalize.String(t.text)))}
			if at.start, at.end = at.end, at.end+utf8.RuneCountInString(t.text); t.votes == "" || t.labelled || len(u.Text) != len(text) {
				continue
			}
			if reading, confidence := readingAt(u, span); reading != t.reading {
				line := u.Text[:span.Start] + "[" + t.text + "]" + u.Text[span.End:]
				byWord[t.text] = append(byWord[t.text], question{at, cmp.Or(reading, "?"), confidence, line})
			}
		}
	}
	for _, word := range slices.SortedFunc(maps.Keys(byWord), func(a, b string) int { return cmp.Or(len(byWord[b])-len(byWord[a]), cmp.Compare(a, b)) }) {
		list := byWord[word]
		slices.SortStableFunc(list, func(a, b question) int { return cmp.Compare(a.confidence, b.confidence) })
		for _, q := range list[:min(len(list), c.Most)] {
			fmt.Printf("%s\t%d\t%d\t%s\t%.2f\t%s\n", q.id, q.start, q.end, strings.Map(mora.Hiragana, q.reading), q.confidence, q.line)
		}
	}
	return nil
}

// readingAt returns the reading of a span as spelled, if the words that cover it have only kana beyond it; and their least confidence.
func readingAt(u *speech.Utterance, span speech.Span) (reading string, confidence float64) {
	cover, confidence := span, 1.0
	for i := range u.Words {
		if w := &u.Words[i]; span.Start < w.End && w.Start < span.End || w.Len() == 0 && span.Start < w.Start && w.Start <= span.End {
			cover, reading = speech.Span{Start: min(cover.Start, w.Start), End: max(cover.End, w.End)}, reading+mora.Kana(u.Spelled(w))
		}
	}
	for _, d := range u.Doubts {
		if span.Start < d.End && d.Start < span.End {
			confidence = min(confidence, d.Confidence)
		}
	}
	reading, starts := strings.CutPrefix(reading, strings.Map(mora.Katakana, u.Text[cover.Start:span.Start]))
	reading, ends := strings.CutSuffix(reading, strings.Map(mora.Katakana, u.Text[span.End:cover.End]))
	if !starts || !ends {
		return "", 0
	}
	return reading, confidence
}
