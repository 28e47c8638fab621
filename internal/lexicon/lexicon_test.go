package lexicon

import (
	"slices"
	"testing"

	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

func tiny(t testing.TB) []byte {
	idle := source.Entry{Surface: "国", Spelled: "ゴク", Spoken: "ゴク", Class: 2, Cost: 200}
	src := &source.Source{
		Classes: source.Classes{{}, {POS: speech.Noun}, {POS: speech.Suffix}},
		Usage:   weights.Build(map[weights.Feature]int16{VisitsFeature("国"): 1, IdleFeature(&idle): 1}),
		Matrix:  make([]int16, 9),
		Entries: []source.Entry{
			{Surface: "国", Spelled: "コク", Spoken: "コク", Class: 2, Cost: 300},
			idle,
			{Surface: "国", Spelled: "クニ", Spoken: "クニ", Class: 1, Cost: 100},
			{Surface: "王国", Spelled: "オウコク", Spoken: "オーコク", Class: 1},
		},
	}
	for s := source.Period; s < source.StandInEnd; s++ {
		src.Entries = append(src.Entries, source.Entry{Surface: string(rune(s)), Class: 1})
	}
	lex, _, err := Compile(src)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Concat(lex.Image()...)
}

func TestImage(t *testing.T) {
	lex, err := FromImage(tiny(t))
	if err != nil {
		t.Fatal(err)
	}
	for surface, want := range map[string][]string{
		"國": {"クニ クニ", "コク コク", "ゴク ゴク"}, "王国": {"オーコク オウコク"}, "王": {" "}, "国王": nil, "猫": nil,
	} {
		var got []string
		for entry, end := lex.Find(surface); entry < end; entry++ {
			got = append(got, mora.Kana(lex.Spoken(&lex.Records[entry]))+" "+mora.Kana(lex.Spelled(&lex.Records[entry])))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", surface, got, want)
		}
	}
	// ゴク is idle, so it stays out of the lattice.
	first, _ := lex.Find("国")
	if entries := lex.lookUp(lex.Codes['国']).Entries; entries != 2 || lex.Records[first+2].Traits&Rendaku == 0 {
		t.Errorf("the lattice has %d entries; the last has traits %b", entries, lex.Records[first+2].Traits)
	}
}

func FuzzFromImage(f *testing.F) {
	f.Add(tiny(f)[:64])
	f.Add(slices.Concat(new(Lexicon).Image()...))
	f.Fuzz(func(t *testing.T, image []byte) {
		if lex, err := FromImage(append(make([]byte, 0, len(image)+16), image...)); err == nil && len(slices.Concat(lex.Image()...)) > len(image) {
			t.Error("the arrays are larger than their image")
		}
	})
}
