package docs_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	repository = os.DirFS("..")

	link      = regexp.MustCompile(`\B\[[^\]]*\]\(([^):#]*)(?:#([^)]+))?\)`)
	page      = regexp.MustCompile(`\b(docs/[\w/-]+\.md)`)
	source    = regexp.MustCompile("(?:`| \\./)((?:internal|data)/[\\w/.-]*\\w)[`\\s]")
	heading   = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInSlug = regexp.MustCompile(`[^\pL\pN _-]`)
)

// anchors returns those that GitHub gives the headings of a page.
func anchors(text []byte) (list []string) {
	for _, m := range heading.FindAllStringSubmatch(string(text), -1) {
		list = append(list, strings.ReplaceAll(notInSlug.ReplaceAllString(strings.ToLower(m[1]), ""), " ", "-"))
	}
	return list
}

func checkReferences(t *testing.T, file, text string) {
	mentions := page.FindAllStringSubmatch(text, -1)
	if path.Ext(file) == ".md" {
		mentions = append(mentions, source.FindAllStringSubmatch(text, -1)...)
		for _, m := range link.FindAllStringSubmatch(text, -1) {
			target := file
			if m[1] != "" {
				target = path.Join(path.Dir(file), m[1])
			}
			mentions = append(mentions, []string{m[0], target})
			if content, _ := fs.ReadFile(repository, target); m[2] != "" && !slices.Contains(anchors(content), m[2]) {
				t.Errorf("%s: %s has no heading #%s", file, target, m[2])
			}
		}
	}
	for _, m := range mentions {
		if _, err := fs.Stat(repository, m[1]); err != nil {
			t.Errorf("%s: %v", file, err)
		}
	}
}

func TestReferencesLeadSomewhere(t *testing.T) {
	err := fs.WalkDir(repository, ".", func(file string, _ fs.DirEntry, err error) error {
		if file == ".ci/bin" {
			return fs.SkipDir
		}
		if err != nil || !slices.Contains([]string{".md", ".go", ".yaml"}, path.Ext(file)) {
			return err
		}
		text, err := fs.ReadFile(repository, file)
		checkReferences(t, file, string(text))
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
