package api_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/jpserve/jpserve/api"
)

// The examples of docs/api.md run in order, against one service. The output "…" stands for any.
func TestTheManualsExamples(t *testing.T) {
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip(err)
	}
	s, _ := startWithWords(t, api.Config{})
	examples := regexp.MustCompile("(?m)^\\$ (.*curl .*)\n((?:[^$`].*\n)*)").FindAllStringSubmatch(readFile(t, "../docs/api.md"), -1)
	if len(examples) == 0 {
		t.Fatal("the page has no examples")
	}
	for _, e := range examples {
		command := strings.NewReplacer("curl ", "curl -s --noproxy '*' ", "localhost:8080", s.url).Replace(e[1])
		out, err := exec.CommandContext(t.Context(), "sh", "-c", command).Output()
		if got := strings.TrimSuffix(string(out), "\n") + "\n"; err != nil || got != e[2] && e[2] != "…\n" {
			t.Errorf("$ %s\nprints (%v)\n%sbut the page has\n%s", e[1], err, got, e[2])
		}
	}
}
