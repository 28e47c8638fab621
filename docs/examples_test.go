package docs_test

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A console block holds commands, each after "$ " and followed by exactly what it prints on standard
// output and standard error. The blocks of a page run in order, in one directory that starts empty.
// "$ cat FILE" of a file that is not there makes it, with the lines shown. A line "…" stands for any
// lines. A block that calls the service, a program that is not listed here, or one that is not installed, is not run.
var tools = strings.Fields("jpserve trieconv cat cmp cut diff echo grep head iconv jq ls mkdir paste printf sed sort tail tr wc")

var (
	consoleBlock = regexp.MustCompile("(?ms)^```console\n(.*?)^```$")
	hereDocument = regexp.MustCompile(`<< *'?(\w+)`)
	quoted       = regexp.MustCompile(`'[^']*'|"[^"]*"|\\\n| #.*|\d?>&\d`)
	program      = regexp.MustCompile(`(?:^|[|;&(])\s*(?:\w+=\S* +)*([^\s|;&()]+)( serve\b| --[^hv])?`)
	shownFile    = regexp.MustCompile(`^cat ([\w.-]+)\n$`)
)

type example struct{ command, output string }

func examples(block string) (list []example) {
	goesOn, terminator := false, ""
	for line := range strings.Lines(block) {
		if command, ok := strings.CutPrefix(line, "$ "); goesOn || terminator != "" {
			line = strings.TrimPrefix(line, "> ")
			list[len(list)-1].command += line
		} else if ok {
			list = append(list, example{command: command})
		} else {
			if len(list) > 0 {
				list[len(list)-1].output += line
			}
			continue
		}
		if line == terminator {
			terminator = ""
		} else if m := hereDocument.FindStringSubmatch(line); m != nil && terminator == "" {
			terminator = m[1] + "\n"
		}
		goesOn = terminator == "" && (strings.HasSuffix(line, "\\\n") || strings.HasSuffix(line, "|\n"))
	}
	return list
}

func (e example) needsMore() bool {
	command, _, _ := strings.Cut(e.command, "<<")
	return slices.ContainsFunc(program.FindAllStringSubmatch(quoted.ReplaceAllString(command, " "), -1), func(m []string) bool {
		_, err := exec.LookPath(m[1])
		return !slices.Contains(tools, m[1]) || err != nil || m[1] == "jpserve" && m[2] != ""
	})
}

func (e example) run(t *testing.T, dir string) {
	if m := shownFile.FindStringSubmatch(e.command); m != nil {
		if _, err := os.Stat(filepath.Join(dir, m[1])); errors.Is(err, fs.ErrNotExist) {
			if err := os.WriteFile(filepath.Join(dir, m[1]), []byte(e.output), 0o600); err != nil {
				t.Fatal(err)
			}
			return
		}
	}
	cmd := exec.CommandContext(t.Context(), "bash", "-c", e.command)
	cmd.Dir = dir
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "JPSERVE_") })
	out, err := cmd.CombinedOutput()
	if len(out) > 0 && !bytes.HasSuffix(out, []byte("\n")) {
		out = append(out, '\n')
	}
	want := strings.ReplaceAll("\n"+regexp.QuoteMeta(e.output), "\n…\n", `\n(?:.*\n)*`)
	if !regexp.MustCompile("^"+want+"$").MatchString("\n"+string(out)) || err != nil && len(out) == 0 {
		t.Errorf("$ %sprints (%v)\n%sbut the page has\n%s", e.command, cmd.ProcessState, out, e.output)
	}
}

func TestConsoleExamples(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip(err)
	}
	bin := t.TempDir()
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	// A first start says that it compiles the lexicon, which no example shows.
	for _, command := range [][]string{{"go", "build", "-o", bin, "../cmd/..."}, {"jpserve", "prepare"}} {
		if out, err := exec.CommandContext(t.Context(), command[0], command[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", command, err, out)
		}
	}
	ran := 0
	for _, pattern := range []string{"README*.md", "docs/*.md", "docs/*/*.md"} {
		pages, _ := fs.Glob(repository, pattern)
		for _, page := range pages {
			text, err := fs.ReadFile(repository, page)
			if err != nil {
				t.Fatal(err)
			}
			t.Run(page, func(t *testing.T) {
				dir := t.TempDir()
				for _, block := range consoleBlock.FindAllStringSubmatch(string(text), -1) {
					list := examples(block[1])
					if i := slices.IndexFunc(list, example.needsMore); i >= 0 {
						t.Logf("not run: the block with %s", list[i].command)
						continue
					}
					for _, e := range list {
						e.run(t, dir)
						ran++
					}
				}
			})
		}
	}
	if t.Logf("ran %d commands", ran); ran == 0 {
		t.Error("no example was run")
	}
}
