package phoneme_test

import (
	"context"
	"fmt"
	"log"

	"github.com/jpserve/jpserve/phoneme"
)

func Example() {
	c, err := phoneme.New(phoneme.Config{})
	if err != nil {
		log.Fatal(err)
	}
	defer c.Close()
	result, err := c.Convert(context.Background(), "3月1日に寿司を食べた", phoneme.Options{Format: phoneme.FormatKana})
	fmt.Println(result.Phonemes, err)
	// Output: サンガツツイタチニスシヲタベタ <nil>
}
