package importlexicon

import (
	"fmt"
	"slices"
	"testing"

	"github.com/jpserve/jpserve/internal/cmd/sudachi"
	"github.com/jpserve/jpserve/internal/lexicon/source"
	"github.com/jpserve/jpserve/internal/speech"
)

func TestWeedSpellings(t *testing.T) {
	base, _ := speech.ParseForm("基本形")
	negative, _ := speech.ParseForm("未然形")
	classes := source.Classes{{POS: speech.Noun}, {POS: speech.Verb, Form: base}, {POS: speech.Verb, Form: negative}}
	entry := func(surface, spelled string, class uint16, gap int8) source.Entry {
		return source.Entry{Surface: surface, Spelled: spelled, Class: class, Opinion: source.Opinion{AnyGap: gap}}
	}
	var got []string
	for _, e := range weedSpellings([]source.Entry{
		entry("回そう", "カイソウ", 0, source.Silent), entry("深い", "シンイ", 0, source.Disputed), entry("破たん", "ハタン", 0, 0),
		entry("改ざん", "カイザン", 0, source.Silent), entry("朝やけ", "アサヤケ", 0, source.Silent), entry("じてん車", "ジテンシャ", 0, source.Silent),
		entry("眠す", "ネムラス", 1, source.Silent), entry("眠さ", "ネムラサ", 2, source.Silent), entry("握しめる", "ニギリシメル", 1, source.Silent),
		entry("回す", "マワス", 1, 0), entry("回さ", "マワサ", 2, source.Silent),
	}, classes, []sudachi.Word{{Surface: "改ざん", Reading: "カイザン"}}) {
		got = append(got, fmt.Sprint(e.Surface, e.Cost))
	}
	if want := []string{"破たん0", "改ざん0", "朝やけ0", "じてん車2000", "握しめる0", "回す0", "回さ0"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDropForeignPlaces(t *testing.T) {
	place := func(surface, spelled string) source.Entry {
		return source.Entry{Surface: surface, Spelled: spelled, Class: 1, Provider: source.BySudachi, Opinion: source.Opinion{AnyGap: source.Silent}}
	}
	var got []string
	for _, e := range dropForeignPlaces([]source.Entry{
		{Surface: "中央", Spelled: "チュウオウ"}, place("中央", "チュンアン"), place("中央", "ナカオウ"),
		place("総合運動場", "チョンハブンドンジャン"), place("蚕室", "チャムシル"),
	}, source.Classes{{POS: speech.Noun}, {POS: speech.ProperPlace}}) {
		got = append(got, e.Spelled)
	}
	if want := []string{"チュウオウ", "ナカオウ", "チャムシル"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDemote(t *testing.T) {
	const noun, surname, people, things = 0, 1, 20, 30
	entry := func(surface, spelled string, class uint16, topic source.Topic, gap int8) source.Entry {
		return source.Entry{Surface: surface, Spelled: spelled, Class: class, Cost: 5000, Rank: 14, Topic: topic, Opinion: source.Opinion{AnyGap: gap}}
	}
	entries := []source.Entry{
		entry("平野", "ヘイヤ", noun, people, 0), entry("平野", "ヒラノ", surname, people, 1),
		entry("湿原", "シツゲン", noun, things, 0),
		entry("緒方", "ショホウ", noun, people, 1), entry("緒方", "オガタ", surname, people, 0),
		entry("高原", "コウゲン", noun, things, 1), entry("高原", "タカハラ", surname, things, 0),
	}
	demote(entries, source.Classes{{POS: speech.Noun}, {POS: speech.ProperSurname}})
	for _, e := range entries {
		if behind := e.Cost > 5000 && e.Rank == 0; behind != (e.Spelled == "ショホウ") {
			t.Errorf("%s as %s costs %d, with the rank %d", e.Surface, e.Spelled, e.Cost, e.Rank)
		}
	}
}
