package read

import (
	"log/slog"
	"os"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/lexicon/builtin"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

// The table of docs/maintainers/architecture.md shows what the stages really give.
func TestOneSentenceAllTheWay(t *testing.T) {
	const sentence = "兵十《ひょうじゅう》は辛いｶﾚｰを3杯食べた"
	page, err := os.ReadFile("../../docs/maintainers/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	dictionaries, err := builtin.Open("", slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	defer dictionaries.Close()
	a := New(dictionaries.Lexicon)
	d := a.begin(0, sentence, Options{})
	expect := func(stage, data string) {
		t.Helper()
		if row := "| `" + stage + "` | `" + data + "` |"; !strings.Contains(string(page), row) {
			t.Errorf("the page has no row %s", row)
		}
	}
	show := func(words []speech.Word) string {
		var all []string
		for i := range words {
			if w := &words[i]; w.Kind != speech.Silent {
				all = append(all, d.u.Surface(w)+"/"+mora.Kana(d.u.Spoken(w)))
			}
		}
		return strings.Join(all, " ")
	}
	d.normalize()
	expect("normalize", d.u.Text)
	d.findHints()
	expect("findHints", d.u.Text[d.hints[0].Base.Start:d.hints[0].Base.End]+"="+d.hints[0].Reading)
	a.segment(t.Context(), d)
	expect("segment", show(d.words))
	a.correct(t.Context(), d)
	expect("correct", show(d.words))
	d.readStretches()
	last := show(d.u.Words)
	expect("readStretches", last)
	if u, err := a.Analyze(t.Context(), sentence, Options{}); err != nil || show(u.Words) != last {
		t.Errorf("the other stages change it to %s; %v", show(u.Words), err)
	}
}
