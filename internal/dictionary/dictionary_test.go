package dictionary

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/formats"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
)

// entries reads key=value pairs, and sorts them.
func entries(pairs string) (list []jpnt.Entry) {
	for pair := range strings.FieldsSeq(pairs) {
		list = append(list, entry(pair))
	}
	list, _ = jpnt.Sorted(list)
	return list
}

func build(t *testing.T, b *Builder, base string, inputs ...*formats.Dictionary) ([]jpnt.Entry, Report) {
	t.Helper()
	for _, d := range inputs {
		if err := b.Add(d); err != nil {
			t.Fatal(err)
		}
	}
	return b.Finish(entries(base))
}

func input(pairs string) *formats.Dictionary { return &formats.Dictionary{Entries: entries(pairs)} }

func TestALaterInputWinsButAMarkerTakesNothingAway(t *testing.T) {
	got, report := build(t, &Builder{KeepKana: true}, "鳥=toɾi 魚=sakana", input("猫=ネコ 犬=イヌ"), input("猫=タマ 犬= 鳥=ピー 虫="))
	if want := entries("猫=タマ 犬=イヌ 鳥=ピー 魚=sakana 虫="); !slices.Equal(got, want) || report.Replaced != 2 {
		t.Errorf("got %v, with %d replaced", got, report.Replaced)
	}
}

func TestKanaBecomesIPA(t *testing.T) {
	got, report := build(t, new(Builder), "", input("京都=キョ'ート 東京=とうきょう the=ðə"))
	if want := entries("京都=kjoːto 東京=toːkjoː the=ðə"); !slices.Equal(got, want) || report.LostAccents != 1 || report.Unusable.Count != 1 {
		t.Errorf("got %v, with %+v", got, report)
	}
	if err := new(Builder).Add(input("猫=ネ子")); err == nil || !strings.Contains(err.Error(), "猫") {
		t.Errorf("a reading with a kanji gives %v", err)
	}
}

func TestAFormYieldsToAnyInputAndBeatsTheBase(t *testing.T) {
	got, _ := build(t, &Builder{KeepKana: true, Conjugate: true}, "行った=base", input("行きます=ユキマス"), input("行く=イク 行う=オコナウ"))
	for _, want := range entries("行った=イッタ 行きます=ユキマス 行います=オコナイマ'ス") {
		if !slices.Contains(got, want) {
			t.Errorf("%v is missing", want)
		}
	}
}

func TestANewValueDropsTheOldDetails(t *testing.T) {
	first := input("橋=はし 猫=ねこ")
	for _, e := range first.Entries {
		first.Details = append(first.Details, jpnt.Entry{Key: e.Key, Value: sense.Format([]sense.Sense{{Reading: e.Value, Flat: true}})})
	}
	b := Builder{KeepKana: true}
	if build(t, &b, "", first, input("橋=ハシ' 猫=")); len(b.Details()) != 1 || b.Details()[0].Key != "猫" || len(Essential(b.Details())) != 1 {
		t.Errorf("the details are %q", b.Details())
	}
}

func TestAddRewritesAFileThatHasNoRoom(t *testing.T) {
	path := filepath.Join(t.TempDir(), "d.trieff")
	if _, err := formats.WriteFile(path, entries("猫=neko 犬=inɯ"), formats.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	for i, pair := range []string{"猫=tama", "小鳥=kotoɾi"} { // the second is outside the alphabet
		if full, err := Add(path, entry(pair)); err != nil || (full == nil) != (i == 0) {
			t.Errorf("adding %s: %v, %v", pair, full, err)
		}
	}
	if found, err := Delete(path, "犬"); !found || err != nil {
		t.Errorf("deleting: %v, %v", found, err)
	}
	if d, err := formats.ReadFile(path, formats.ReadOptions{}); err != nil || !slices.Equal(d.Entries, entries("猫=tama 小鳥=kotoɾi")) {
		t.Errorf("got %v, %v", d, err)
	}
}
