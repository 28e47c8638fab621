package client_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"net/http/httptest"
	"strings"
	"sync"

	"github.com/jpserve/jpserve/api"
	"github.com/jpserve/jpserve/api/client"
)

// serviceURL stands for the address of a running service, such as http://localhost:8080.
var serviceURL = sync.OnceValue(func() string { return httptest.NewServer(handler(api.Config{})).URL })

func Example() {
	c, err := client.New(serviceURL())
	if err != nil {
		log.Fatal(err)
	}
	result, err := c.Phonemes(context.Background(), "食べた", client.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Phonemes)
	// Output: tabeta
}

func ExampleClient_Batch() {
	c, _ := client.New(serviceURL())
	results, err := c.Batch(context.Background(), []string{"東京", "小鳥遊さん"}, client.Options{
		Format:    "kana",
		Overrides: map[string]string{"小鳥遊": "タカ'ナシ"},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range results {
		fmt.Println(result.Phonemes)
	}
	// Output:
	// トーキョー
	// タカナシサン
}

func ExampleClient_Stream() {
	c, _ := client.New(serviceURL())
	text := strings.NewReader("猫\n\xff\n犬\n")
	for result, err := range c.Stream(context.Background(), text, client.Options{Format: "phones"}) {
		if p, ok := errors.AsType[*client.Problem](err); ok && p.Line > 0 {
			fmt.Println("line", p.Line, "is bad:", p.Code)
			continue
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Phonemes)
	}
	// Output:
	// n e k o
	// line 2 is bad: invalid_text
	// i n u
}

func ExampleProblem() {
	c, _ := client.New(serviceURL())
	_, err := c.Phonemes(context.Background(), "猫", client.Options{Mode: "fast"})
	if p, ok := errors.AsType[*client.Problem](err); ok {
		fmt.Println(p.Status, p.Field, p.Accepted)
	}
	// Output: 400 mode [context longest]
}
