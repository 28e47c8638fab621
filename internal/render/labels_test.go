package render_test

import (
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/jpserve/jpserve/internal/accent"
	"github.com/jpserve/jpserve/internal/render"
	"github.com/jpserve/jpserve/internal/speech/speechtest"
)

// testdata/labels.txt is what Open JTalk 1.11 gives for the same words.
func TestLabels(t *testing.T) {
	want, err := os.ReadFile("testdata/labels.txt")
	if err != nil {
		t.Fatal(err)
	}
	u := analyse("雨/アメ/1 ? 私/ワタシ/名詞,代名詞,一般/0/C3 は/ワ/ハ/助詞,係助詞/0/名詞%F1 「 北/キタ/0 」" + desu + " 。")
	if diff := cmp.Diff(strings.Fields(string(want)), strings.Split(string(render.Append(nil, u, render.Labels)), " ")); diff != "" {
		t.Error(diff)
	}
}

func TestLabelsOfFeatures(t *testing.T) {
	word := func(pron string, accent, chain int) render.Feature {
		return render.Feature{POS: "名詞", Pron: pron, Accent: accent, ChainFlag: chain}
	}
	type features = []render.Feature
	long := slices.Repeat(features{word(strings.Repeat("ア", 60), 0, 0), word(strings.Repeat("ア", 60), 0, 0), word("、", 0, 0)}, 30)
	for _, c := range []struct {
		name     string
		features features
		label    int
		want     string
	}{
		{"a flat phrase", features{word("ハシ", 0, -1), word("ガ", 0, 1)}, 1, "/F:3_3#0_xx@1_1|1_3/"},
		{"its first word's accent", features{word("ハシ", 1, -1), word("ガ", 2, 1)}, 1, "/F:3_1#"},
		{"a new phrase", features{word("ハシ", 1, -1), word("ガ", 0, 0)}, 1, "/G:1_1%0_xx_1/"},
		{"a pause", features{word("ア", 1, -1), word("、", 0, 0), word("、", 0, 0), word("イ", 0, 0)}, 2, "sil^a-pau+i=sil/"},
		{"a chained mark", features{word("ア", 1, -1), word("、", 0, 1), word("イ", 0, 0)}, 2, "sil^a-i+sil=xx/"},
		{"devoiced and long", features{word("ス’キ", 0, -1), word("ー", 0, 0)}, 4, "U^k-i+i=sil/A:-1+2+2/B:xx-xx_xx/C:02_xx+xx/D:xx+"},
		{"a lone word", features{word("ア", 1, -1)}, 0, "/D:xx+xx_xx/"},
		{"limits", long, 1, "/A:-49+1+49/"},
		{"limits", long, 1, "/I:2-99@1+19&1-49|1+199/J:2_99/K:19+49-199"},
	} {
		got, err := render.AppendLabels(nil, c.features)
		if err != nil {
			t.Fatal(err)
		}
		if label := strings.Fields(string(got))[c.label]; !strings.Contains(label, c.want) {
			t.Errorf("%s: %s lacks %s", c.name, label, c.want)
		}
	}
	if _, err := render.AppendLabels(nil, features{word("ア", 0, 0), word("猫", 0, 0)}); err == nil || !strings.Contains(err.Error(), "features[1]") {
		t.Errorf("a pron in kanji gives %v", err)
	}
}

// twoMorae rewrites the phones of the morae that Open JTalk has to say as two.
var twoMorae = strings.NewReplacer("kw ", "k u ", "gw ", "g u ", "dy e", "d e e")

func TestFeaturesKeepToOpenJTalksMorae(t *testing.T) {
	for spec, want := range map[string]render.Feature{
		"クォーツ/クォーツ/1":     {Pron: "クオーツ", Accent: 2, Morae: 4},
		"フュージョン/フュージョン/1": {Pron: "ヒュージョン", Accent: 1, Morae: 4},
	} {
		if f := render.Features(analyse(spec))[0]; f.Pron != want.Pron || f.Accent != want.Accent || f.Morae != want.Morae {
			t.Errorf("%s gives %+v", spec, f)
		}
	}
}

func TestLabelsHaveThePhones(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		u := speechtest.Random(r, r.IntN(9))
		accent.Apply(u)
		var got []string
		for label := range strings.FieldsSeq(string(render.Append(nil, u, render.Labels))) {
			got = append(got, label[strings.Index(label, "-")+1:strings.Index(label, "+")])
		}
		want := string(render.Append(nil, u, render.Phones))
		if want != "" {
			want = "sil " + want + " sil"
		}
		if twoMorae.Replace(strings.Join(got, " ")) != twoMorae.Replace(want) {
			t.Fatalf("%+v gives %v, want %s", render.Features(u), got, want)
		}
	}
}

func TestLabelsAreThoseOfTheFeatures(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 2000 {
		u := speechtest.Random(r, r.IntN(9))
		accent.Apply(u)
		want, err := render.AppendLabels(nil, render.Features(u))
		if got := render.Append(nil, u, render.Labels); err != nil || string(got) != string(want) {
			t.Fatalf("%+v gives %s, want %s, %v", render.Features(u), got, want, err)
		}
	}
}

func FuzzAppendLabels(f *testing.F) {
	f.Add("ー ス’キ ？ ’ーッ 、 * ン", 2, uint8(0b1010))
	f.Fuzz(func(t *testing.T, prons string, accent int, chains uint8) {
		var features []render.Feature
		for i, pron := range strings.Split(prons, " ") {
			features = append(features, render.Feature{Pron: pron, Accent: accent, ChainFlag: int(chains >> (i % 8) & 1)})
		}
		labels, _ := render.AppendLabels(nil, features)
		for label := range strings.FieldsSeq(string(labels)) {
			if strings.Count(label, "/") != len("ABCDEFGHIJK") {
				t.Fatal("malformed: ", label)
			}
		}
	})
}
