package score

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/jpserve/jpserve/internal/cmd/corpus"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/phoneme"
)

// wordAccents scores rows of a kind, a word, its reading and its accents, such as "0,3". A word is put in a short
// sentence, and is right if the pitch falls in it as one of those accents says. Words that are read otherwise are left out.
func wordAccents(converter *phoneme.Converter, rows [][]string) error {
	wrong, total := map[string]int{}, map[string]int{}
	for _, row := range rows {
		kind, frame := row[0], "がある。"
		if kind == "inflected" {
			frame = "ことだ。"
		}
		result, err := converter.Convert(context.Background(), row[1]+frame, phoneme.Options{Format: "aquestalk"})
		if err != nil {
			return fmt.Errorf("%s: %w", row[1], err)
		}
		got, want := corpus.ParsePitch(result.Phonemes), corpus.Kana(row[2])
		if len(got.Sounds) < len(want) || !slices.Equal(got.Sounds[:len(want)], want) {
			continue
		}
		var falls []string
		for i := range want {
			if got.Falls[i] {
				morae, _ := mora.Append(nil, strings.Join(want[:i+1], ""))
				falls = append(falls, strconv.Itoa(len(morae)))
			}
		}
		if falls == nil {
			falls = []string{"0"}
		}
		if total[kind]++; len(falls) > 1 || !slices.Contains(strings.Split(row[3], ","), falls[0]) {
			wrong[kind]++
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(total)) {
		fmt.Printf("%s: %.2f %% wrong (%d of %d)\n", kind, 100*float64(wrong[kind])/float64(total[kind]), wrong[kind], total[kind])
	}
	return nil
}
