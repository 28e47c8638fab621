// Package bench times jpserve against MeCab, as whole processes run in turn.
package bench

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
	"unicode/utf8"
)

// Command is "maintain bench".
type Command struct {
	File       string `arg:"" type:"existingfile" help:"Text that nothing was trained on, a sentence a line."`
	Chat       string `type:"existingfile" help:"Conversation, likewise, to measure as well."`
	Program    string `name:"jpserve" default:"jpserve" help:"The program to measure."`
	Dictionary string `default:"/var/lib/mecab/dic/ipadic-utf8" help:"MeCab's dictionary. Its own default may be a far slower one."`
	Runs       int    `default:"5" help:"Runs of each command; the median counts."`
}

// Help says what the benchmark needs.
func (Command) Help() string {
	return "Needs Linux with taskset, and Debian's time, mecab and mecab-ipadic-utf8. It loads the service on loopback; with wrk it also measures its speed."
}

// Run prints the times and their ratios.
func (c Command) Run() error {
	if c.Runs < 1 {
		return errors.New("--runs must be at least 1")
	}
	text, err := os.ReadFile(c.File)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := os.Setenv("JPSERVE_CACHE_DIR", filepath.Join(dir, "cache")); err != nil {
		return err
	}
	ours := func(cores string, input []byte, args ...string) *job {
		return &job{cores: cores, input: input, args: append([]string{c.Program, "phonemes"}, args...)}
	}
	prosody := func(input []byte) *job { return ours(oneCore, input, "--format", "prosody", "--jobs", "1") }

	word := []byte("食べた\n")
	first := &job{input: word, args: limited(firstStartLimit, c.Program, "phonemes")}
	if err := first.once(dir); err != nil {
		return err
	}
	cached := sizeOf(filepath.Join(dir, "cache"))
	firstLongest := &job{input: word, args: limited(firstStartLimit, c.Program, "phonemes", "--mode", "longest")}
	if err := firstLongest.once(dir); err != nil {
		return err
	}
	cachedAll := sizeOf(filepath.Join(dir, "cache"))
	v1, v2, err := writeTries(filepath.Join(dir, "cache"), dir)
	if err != nil {
		return err
	}
	newTrie := ours("", word, "--trie", v1)
	if err := errors.Join(newTrie.once(dir), ours("", word, "--trie", v2).once(dir)); err != nil {
		return err
	}
	mecab := func(input []byte) *job {
		return &job{cores: oneCore, input: input, args: []string{"mecab", "-d", c.Dictionary, "-F%f[8]", "-U%m", `-E\n`}}
	}
	yardstick := mecab(text)
	one, two := prosody(text), ours("0,1", text, "--format", "prosody", "--jobs", "2")
	// Two processes that share nothing show what the machine's second core is worth just now.
	const twice = `one() { taskset -c "$1" "$0" phonemes --format prosody --jobs 1 <"$2"; }; one 0 "$1" & one 1 "$1" && wait $!`
	apart := &job{args: []string{"sh", "-c", twice, c.Program, c.File}}
	longest := ours(oneCore, text, "--mode", "longest", "--jobs", "1")
	warm, tenfold := ours("", word), prosody(bytes.Repeat(text, 10))
	longestIn := func(args ...string) *job {
		return ours(oneCore, text, append([]string{"--mode", "longest", "--jobs", "1", "--trie"}, args...)...)
	}
	inV1, inV2, over := longestIn(v1, "--no-builtin-trie"), longestIn(v2, "--no-builtin-trie"), longestIn(v2)
	warmV1, warmV2 := ours("", word, "--trie", v1), ours("", word, "--trie", v2)
	layered := ours(oneCore, text, "--format", "prosody", "--jobs", "1", "--trie", v2)
	jobs := []*job{yardstick, one, layered, two, apart, longest, inV1, inV2, over, warm, warmV1, warmV2}
	var chat, chatYardstick *job
	if c.Chat != "" {
		lines, err := os.ReadFile(c.Chat)
		if err != nil {
			return err
		}
		chat, chatYardstick = prosody(lines), mecab(lines)
		jobs = append(jobs, chatYardstick, chat)
	}
	var marked []*job
	for _, d := range dressings {
		marked = append(marked, ours(oneCore, d.apply(text), "--format", "prosody", "--jobs", "1", "--markup", d.markup))
	}
	jobs = append(jobs, marked...)
	repeated := strings.Fields("あ ア 漢 7 a 「 《")
	for _, s := range repeated {
		jobs = append(jobs, prosody([]byte(strings.Repeat(s, 1_000_000/len(s))+"\n")))
	}
	if err := errors.Join(measure(dir, c.Runs, jobs...), tenfold.once(dir)); err != nil {
		return err
	}

	perCharacter := func(j *job) float64 { return float64(j.time()) / float64(utf8.RuneCount(j.input)) }
	ratio := func(a, b *job) float64 { return float64(a.time()) / float64(b.time()) }
	row := func(name string, j *job, figure float64, unit string) {
		fmt.Printf("%-28s %9v %5d MB  %6.2f %s\n", name, j.time().Round(100*time.Microsecond), j.residentKiB*1024/1e6, figure, unit)
	}
	row("mecab", yardstick, 1000/perCharacter(yardstick), "million characters a second")
	row("context, prosody, one core", one, ratio(yardstick, one), "x mecab")
	if chat != nil {
		row("the same on chat", chat, ratio(chatYardstick, chat), "x mecab")
	}
	row("the same, two jobs", two, ratio(one, two), "x one job")
	row("two processes, a core each", apart, 2*ratio(one, apart), "x one job")
	row("longest, one core", longest, ratio(yardstick, longest), "x mecab")
	row("the same, a user's v1 trie", inV1, ratio(yardstick, inV1), "x mecab")
	row("the same, a user's v2 trie", inV2, ratio(yardstick, inV2), "x mecab")
	row("v2 over the built-in trie", over, ratio(yardstick, over), "x mecab")
	row("context with v2 as a layer", layered, ratio(layered, one), "x the time")
	row("ten times the text", tenfold, ratio(tenfold, one), "x the time")
	for i, j := range marked {
		row("the text in "+dressings[i].markup, j, ratio(j, one), "x the time")
	}
	row("warm start", warm, warm.time().Seconds()*1000, "ms")
	row("the same with the v1 trie", warmV1, warmV1.time().Seconds()*1000, "ms")
	row("the same with the v2 trie", warmV2, warmV2.time().Seconds()*1000, "ms")
	row("first start", first, first.time().Seconds(), fmt.Sprintf("s, under ulimit -d of %d MB", firstStartLimit))
	row("first use of longest", firstLongest, firstLongest.time().Seconds(), "s, likewise")
	row("first start with a new trie", newTrie, newTrie.time().Seconds(), "s")
	for i, j := range jobs[len(jobs)-len(repeated):] {
		row("1 MB of "+repeated[i], j, perCharacter(j)/perCharacter(one), "x the time per character")
	}
	if path, err := exec.LookPath(c.Program); err == nil {
		fmt.Printf("%-38s %5d MB\n", "the binary", sizeOf(path)/1e6)
	}
	fmt.Printf("%-38s %5d MB, and %d MB after longest\n", "the cache after a first start", cached/1e6, cachedAll/1e6)
	if err := measureMemory(c.Program, text, filepath.Join(dir, "empty"), v2, v1); err != nil {
		return err
	}
	if _, err := exec.LookPath("wrk"); err != nil {
		log.Print("no wrk: the service is not measured")
		return nil
	}
	return measureService(c.Program)
}

// sizeOf returns the bytes of a file, or of the files under a directory.
func sizeOf(root string) (size int64) {
	_ = filepath.Walk(root, func(_ string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			size += info.Size()
		}
		return nil
	})
	return size
}
