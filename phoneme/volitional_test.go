package phoneme_test

import "testing"

func TestAUsersVolitionalFormIsNoVerbInU(t *testing.T) {
	expectOfWords(t, kana, map[string]string{"会いましょう": "アイマショ'ー", "行こう": "ゆこう", "呪う": "まじなう"}, `
		明日会いましょう => アシタアイマショー
		さあ行こう => サーユコー
		人を呪う => ヒトヲマジナウ`)
}
