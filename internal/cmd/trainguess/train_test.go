package trainguess

import (
	"testing"

	"github.com/jpserve/jpserve/internal/lexicon/guess"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

func TestLearnsEachKindsReadingsAndAccents(t *testing.T) {
	const noun, surname = 0, 1
	src := &source.Source{Classes: source.Classes{noun: {POS: speech.Noun}, surname: {POS: speech.ProperSurname}}}
	add := func(class uint16, accent uint8, words ...string) {
		for ; len(words) > 0; words = words[2:] {
			src.Entries = append(src.Entries, source.Entry{Surface: words[0], Spelled: words[1], Spoken: words[1], Class: class, Accent2: accent})
		}
	}
	add(noun, 0, "山林", "サンリン", "山村", "サンソン", "山岳", "サンガク", "資本", "シホン", "基本", "キホン", "絵本", "エホン")
	add(surname, 2, "山田", "ヤマダ", "山下", "ヤマシタ", "山中", "ヤマナカ", "松本", "マツモト", "橋本", "ハシモト", "坂本", "サカモト")
	m := train(alignedWords(src), accentedWords(src))
	for pos, want := range map[speech.POS]string{speech.Noun: "サンホン", speech.ProperSurname: "ヤマ'モト"} {
		spoken := m.Readings("山本", guess.KindOf(pos), 3)[0].AppendSpoken(nil)
		if got := mora.AccentedKana(spoken, int(m.Accent(guess.Accented{Surface: "山本", Spoken: spoken, POS: pos}))); got != want {
			t.Errorf("%s: got %s, want %s", pos, got, want)
		}
	}
}
