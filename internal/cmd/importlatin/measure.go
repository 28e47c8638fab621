package importlatin

import (
	"fmt"
	"io"
	"slices"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/read/latin/letters"
	"github.com/jpserve/jpserve/internal/read/latin/loan"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

type score struct{ words, right, morae, errors int }

// add scores a reading against the nearest of a word's readings.
func (s *score) add(got []mora.Mora, accepted []candidate) {
	got = fold(got)
	want := fold(slices.MinFunc(accepted, func(x, y candidate) int {
		return corpus.Distance(got, fold(x.morae)) - corpus.Distance(got, fold(y.morae))
	}).morae)
	d := corpus.Distance(got, want)
	s.words, s.morae, s.errors = s.words+1, s.morae+len(want), s.errors+d
	if d == 0 {
		s.right++
	}
}

// measure builds the reader without a twentieth of UniDic's loanwords and without
// the project's own table, and prints how it reads those words.
func (b *builder) measure(w io.Writer) error {
	held := map[string][]candidate{}
	for key, all := range b.candidates {
		isLoan := slices.ContainsFunc(all, func(c candidate) bool { return c.origin == unidicLemma })
		if isLoan && len(key) > 3 && wordPattern.MatchString(key) && speech.Hash(key)>>8%20 == 0 {
			held[key] = all
			delete(b.candidates, key)
		}
	}
	b.own = ""
	if err := b.build(); err != nil {
		return err
	}
	scores := map[string]*score{}
	add := func(name string, got []mora.Mora, accepted []candidate) {
		if scores[name] == nil {
			scores[name] = &score{}
		}
		scores[name].add(got, accepted)
	}
	for word, accepted := range held {
		group := "not in CMUdict"
		if b.phones[word] != "" {
			group = "in CMUdict"
		}
		got, _ := b.reader.Append(nil, word, loan.Alone)
		add("all: reader", got, accepted)
		add(group+": reader", got, accepted)
		add(group+": letter model alone", b.reader.Model.Append(nil, letters.Word{Letters: word}), accepted)
	}
	for _, name := range sortedKeys(scores) {
		s := scores[name]
		if _, err := fmt.Fprintf(w, "%-36s %5d words, %.1f %% right, %.1f %% of morae wrong\n",
			name, s.words, 100*float64(s.right)/float64(s.words), 100*float64(s.errors)/float64(s.morae)); err != nil {
			return err
		}
	}
	return nil
}
