package latin

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/jpserve/jpserve/internal/read/stagetest"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
)

func TestRead(t *testing.T) {
	kinds := map[string][][2]string{
		"acronyms": {
			{"NHK", "エヌエイチケー"}, {"NASA", "ナサ"}, {"XQZT", "エックスキューゼットティー"}, {"usb", "ユーエスビー"},
			{"IT", "アイティー"}, {"it", "イット"}, {"WHO", "ダブリューエイチオー"}, {"PCs", "ピーシーズ"},
			{"SUMMER SALE", "サマーセール"}, {"LET IT GO", "レットイットゴー"}, {"IT NEWS", "アイティーニュース"},
		},
		"words": {
			{"coffee", "コーヒー"}, {"Tom", "トム"}, {"Michael", "マイケル"}, {"library", "ライブラリー"}, {"strike", "ストライク"},
			{"This is a pen", "ディスイズアペン"}, {"Plan A", "プランエー"},
		},
		"inflections and compounds": {
			{"tweets", "ツイーツ"}, {"tweeted", "ツイーテッド"}, {"retweeting", "リツイーティング"},
			{"podcasters", "ポッドキャスターズ"}, {"coffeeblog", "コーヒーブログ"}, {"coffeeandmusicblog", "コーヒーアンドミュージックブログ"}, {"Boys' Club", "ボーイズクラブ"}, {"Apple's", "アップルズ"}, {"it’s", "イッツ"},
		},
		"romaji": {
			{"Tanaka", "タナカ"}, {"SHIBUYA", "シブヤ"}, {"Tōkyō", "トーキョー"}, {"Ohtani", "オータニ"}, {"Saito", "サイトー"}, {"Nana", "ナナ"},
			{"Hatchobori", "ハッチョーボリ"}, {"Shimbashi", "シンバシ"}, {"ganbarou", "ガンバロー"}, {"shine", "シャイン"},
		},
		"camel case": {
			{"getUserName", "ゲットユーザーネーム"}, {"XMLHttpRequest", "エックスエムエルエイチティーティーピーリクエスト"},
			{"JavaScriptCore", "ジャバスクリプトコア"}, {"eBook", "イーブック"}, {"NHKnews", "エヌエイチケーニュース"},
		},
		"signs": {
			{"Wi-Fi", "ワイファイ"}, {"wi‐fi", "ワイファイ"}, {"C++を", "シープラスプラスを"}, {"Q&A", "キューアンドエー"},
			{"don't", "ドント"}, {"café", "カフェ"}, {"cafe\u0301", "カフェ"}, {"U.S.A.を", "ユーエスエーを"}, {"Mr. Smith", "ミスタースミス"},
			{"TCP/IP", "ティーシーピーアイピー"}, {"user_name", "ユーザーネーム"}, {"index.html", "インデックスドットエイチティーエムエル"},
			{"Thank you.", "サンキュー."}, {"Yes. No.", "イエス. ノー."}, {"Google を", "グーグル を"}, {"AB-739", "エービー739"},
		},
		"numbers": {
			{"Windows 11を", "ウィンドウズイレブンを"}, {"iPhone15 Pro", "アイフォーンフィフティーンプロ"}, {"PS5版", "ピーエスファイブバン"},
			{"No.1", "ナンバーワン"}, {"Windows 95", "ウィンドウズ95"}, {"Windows 3.1", "ウィンドウズ3.1"},
			{"iPhone 2台", "アイフォーン2台"}, {"iPhone 5万", "アイフォーン5万"}, {"A4", "エー4"}, {"F17", "エフ17"},
		},
		"laughter": {
			{"草www", "草ワラワラ"}, {"草w", "草ワラ"}, {"wの値", "ダブリューの値"}, {"WWW", "ダブリューダブリューダブリュー"},
		},
		"brackets":             {{"(a)", "(エー)"}},
		"words of the lexicon": {{"Tシャツ", "Tシャツ"}, {"Big Tシャツ", "ビッグTシャツ"}},
		"addresses": {
			{"https://example.com/newsを", "エイチティーティーピーエスコロンスラッシュスラッシュエグザンプルドットコムスラッシュニュースを"},
			{"example.or.jp.", "エグザンプルドットオーアールドットジェーピー."},
			{"(www.example.org)", "(ダブリューダブリューダブリュードットエグザンプルドットオルグ)"},
			{"10tanaka_a@example.net", "イチゼロタナカアンダーバーエーアットマークエグザンプルドットネット"},
			{"example.com/?q=%E3", "エグザンプルドットコムスラッシュクエスチョンキューイコールパーセントイーサン"},
			{"3.14", "3.14"}, {"5@100.5", "5@100.5"},
		},
	}
	for kind, cases := range kinds {
		t.Run(kind, func(t *testing.T) {
			for _, c := range cases {
				if got := stagetest.Kana(stagetest.Run(t, c[0], ReadAddress, Read)); got != c[1] {
					t.Errorf("%s is read %s, want %s", c[0], got, c[1])
				}
			}
		})
	}
}

func TestWordFields(t *testing.T) {
	for _, c := range []struct {
		text, spelled string
		accent        uint8
		chain         speech.Chain
	}{
		{"NHK", "エヌエイチケー", 6, speech.ChainOwn},
		{"Google", "グーグル", 1, speech.ChainOwn},
		{"Tokyo", "トウキョウ", 0, speech.ChainFirst},
	} {
		u := stagetest.Run(t, c.text, Read)
		w := u.Words[0]
		if mora.Kana(u.Spelled(&w)) != c.spelled || w.Accent != c.accent || w.Chain != c.chain ||
			w.Source != speech.FromLatin || w.Key != speech.Hash(c.text) || !w.POS.IsNoun() {
			t.Errorf("%s is %s, %+v", c.text, mora.Kana(u.Spelled(&w)), w)
		}
	}
}

func TestLongNameIsSeveralPhrases(t *testing.T) {
	u := stagetest.Run(t, "International Business Communication Center", Read)
	starts := 0
	for _, w := range u.Words {
		if w.Border == speech.BorderStart {
			starts++
		}
	}
	if starts == 0 {
		t.Error("no word starts an accent phrase")
	}
}

func TestReadStopsAtItsLimit(t *testing.T) {
	for _, text := range []string{"New York", "Windows 11", "example.com"} {
		u := &speech.Utterance{Text: text}
		in := stagetest.Segment(text, 0)[:1]
		if end := max(ReadAddress(u, in), Read(u, in)); end != in[0].End {
			t.Errorf("%s: read to %d, want %d", text, end, in[0].End)
		}
	}
}

func TestReadDoesNotAllocate(t *testing.T) {
	u := &speech.Utterance{Text: "Windows 11を"}
	in := stagetest.Segment(u.Text, 0)
	if n := testing.AllocsPerRun(10, func() {
		u.Words, u.Morae = u.Words[:0], u.Morae[:0]
		ReadAddress(u, in)
		Read(u, in)
	}); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func FuzzRead(f *testing.F) {
	for _, s := range []string{"Wi-Fi 6", "a@b.co", "http://x/%", "Æsop's ßß", "U.S. A", "wwww", "ĀĀ", strings.Repeat("æb", 70), strings.Repeat("Ab", 70)} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) {
			t.Skip()
		}
		u := stagetest.Run(t, text, ReadAddress, Read)
		for _, w := range u.Words {
			if r, _ := utf8.DecodeRuneInString(u.Surface(&w)); w.Kind == speech.Unread && Starts(r) {
				t.Errorf("%q: %q is not read", text, u.Surface(&w))
			}
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, text := range []string{"NHKを", "libraryを", "Kusatsuを", "Zorblaxifyを", "https://example.com/news", "2025を"} {
		b.Run(text, func(b *testing.B) {
			u, in := &speech.Utterance{Text: text}, stagetest.Segment(text, 0)
			for b.Loop() {
				u.Words, u.Morae = u.Words[:0], u.Morae[:0]
				if ReadAddress(u, in) == 0 {
					Read(u, in)
				}
			}
		})
	}
}
