package source

import (
	"slices"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/data"
)

func small(t testing.TB) *Source {
	classes, err := ParseClasses(data.LexiconClasses)
	if err != nil {
		t.Fatal(err)
	}
	return &Source{Classes: classes, Entries: []Entry{{Surface: "草", Spelled: "ソウ"}, {Surface: "草", Spelled: "クサ"}}}
}

func TestAmend(t *testing.T) {
	s := small(t)
	if err := s.amend("草\tそう\t-\n放送\tほうそうˉ\t名詞,一般\t4000\n沼る\tぬま'る\t動詞,自立 五段・ラ行\t6000\n"); err != nil {
		t.Fatal(err)
	}
	has := func(surface, spoken string, accent uint8) bool {
		return slices.ContainsFunc(s.Entries, func(e Entry) bool { return e.Surface == surface && e.Spoken == spoken && e.Accent == accent })
	}
	if !has("放送", "ホーソー", 0) || !has("沼っ", "ヌマッ", 2) || !has("沼ら", "ヌマラ", 2) || s.Entries[0].Spelled != "クサ" {
		t.Errorf("got %v", s.Entries)
	}
}

func TestBarsDivideACompound(t *testing.T) {
	s := small(t)
	if err := s.amend("角|運動|量\tかくうんどうりょう\t名詞,一般\t4000\n"); err != nil {
		t.Fatal(err)
	}
	if e := s.Entries[2]; e.Surface != "角運動量" || e.Cuts != 0b101 {
		t.Errorf("got %s with cuts %b", e.Surface, e.Cuts)
	}
}

func TestAmendNamesTheLine(t *testing.T) {
	for _, row := range []string{"草", "草\tkusa\t名詞,一般\t1", "草\tくさ\t雑草\t1", "草\tくさ\t名詞,一般\tx", "草\tくさ\t動詞,自立\t1", "草る\tくさる\t動詞,自立 十段\t1"} {
		if err := small(t).amend("# header\n" + row); err == nil || !strings.HasPrefix(err.Error(), "2: ") {
			t.Errorf("%q gave %v", row, err)
		}
	}
}

func FuzzTables(f *testing.F) {
	f.Add("沼る\tぬま'る\t動詞,自立 五段・ラ行\t6000")
	f.Add("橋\tハシ\t\t1345\t5000\t2\t2\t3\t1\t0\t4\t0\t0")
	f.Add("名詞,一般\t*\t*\t*\t*")
	classes := small(f).Classes
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = ParseClasses(text)
		_ = (&Source{Classes: classes}).amend(text)
		e, err := parseRow(text)
		if err != nil {
			return
		}
		if again, err := parseRow(strings.TrimSuffix(string(e.AppendRow(nil)), "\n")); err != nil || again != e {
			t.Errorf("%v came back as %v, %v", e, again, err)
		}
	})
}
