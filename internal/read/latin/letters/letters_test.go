package letters

import (
	"strings"
	"testing"

	"github.com/jpserve/jpserve/data"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

func TestSoundsRoundTrip(t *testing.T) {
	for _, kana := range []string{"コンピューター", "ウィッシュ", "ヴァージョン", "ツアーズ", "オニオン"} {
		if got := mora.Kana(appendMorae(nil, []byte(Sounds(mora.Must(kana))))); got != kana {
			t.Errorf("%s comes back as %s", kana, got)
		}
	}
}

func TestSoundsAreMended(t *testing.T) {
	for sounds, want := range map[string]string{"-stoQp": "ストップ", "ka--dQ": "カード", "kkach": "カチ"} {
		if got := mora.Kana(appendMorae(nil, []byte(sounds))); got != want {
			t.Errorf("%s is %s, want %s", sounds, got, want)
		}
	}
}

func TestTrainLearnsContext(t *testing.T) {
	var examples []Example
	for word, sounds := range map[string]string{"ca": "k a", "ce": "s e", "ta": "t a", "te": "t e", "tace": "t a s e"} {
		examples = append(examples, Example{Word{Letters: word}, strings.Fields(sounds)})
	}
	file := Train(examples, 1<<14, 30)
	if file != Train(examples, 1<<14, 30) {
		t.Error("two runs differ")
	}
	m, err := Load(file)
	if err != nil {
		t.Fatal(err)
	}
	if got := mora.Kana(m.Append(nil, Word{Letters: "cace"})); got != "カセ" {
		t.Errorf("cace is %s, want カセ", got)
	}
}

func TestBuiltinModel(t *testing.T) {
	m, err := Load(data.LatinModel)
	if err != nil {
		t.Fatal(err)
	}
	for word, want := range map[string]string{"blick": "ブリック", "plentation": "プレンテーション", "snapple": "スナップル"} {
		if got := mora.Kana(m.Append(nil, Word{Letters: word})); got != want {
			t.Errorf("%s is %s, want %s", word, got, want)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(Train(nil, 64, 1))
	f.Add("a,b\n")
	f.Fuzz(func(t *testing.T, file string) {
		m, err := Load(file)
		if err != nil {
			return
		}
		if ms := m.Append(nil, Word{Letters: "quiz"}); len(ms) > 0 && ms[0].Vowel() == mora.None {
			t.Errorf("the reading %s starts with a weak mora", mora.Kana(ms))
		}
	})
}
