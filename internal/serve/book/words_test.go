package book_test

import (
	"strings"
	"testing"

	"github.com/jpserve/jpserve/internal/serve/book"
)

func TestReadWords(t *testing.T) {
	for _, list := range []string{
		"猫\n食べ物\n", "猫\r食べ物\r", "\uFEFF猫\r\n\r\n食べ物", "猫、食べ物", "猫,食べ物\n", `["猫", "食べ物"]`,
		"猫 動物\n食べ物　たべもの\n", "1. 猫：ねこ\n・食べ物 - food\n", "# mine\n猫（ねこ）\n食(た)べ物\n",
		"No,Word\n1,猫\n2,食べ物\n", "猫,\"a cat,\nor 動物\"\n食べ物,food\n", "猫|ねこ\n食べ物\n",
		"#separator:tab\n#html:true\n<ruby>猫<rt>ねこ</rt></ruby>\tcat\n食[た]べ 物[もの]&nbsp;\tfood\n",
		"#guid column:1\n#deck column:2\nx1\t日本語\t<b>猫</b>\t動物\nx2\t日本語\t食べ物\t\n",
	} {
		words, err := book.ReadWords([]byte(list))
		if got := strings.TrimPrefix(strings.Join(words, " "), "Word "); got != "猫 食べ物" || err != nil {
			t.Errorf("%q: got %q, %v", list, words, err)
		}
	}
	if words, err := book.ReadWords(nil); len(words) > 0 || err != nil {
		t.Errorf("an empty list: got %q, %v", words, err)
	}
	if _, err := book.ReadWords([]byte("neko\ninu\n")); err == nil {
		t.Error("a list in romaji passed")
	}
}
