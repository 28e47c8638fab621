package text

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

// foreignKinds are texts that would pass for a word list or a table, each known by many of its lines.
var foreignKinds = []struct {
	name string
	line *regexp.Regexp
}{
	{"HTML or XML", regexp.MustCompile(`^<[!?/]?[A-Za-z-][^<>]*(>|$)|</[A-Za-z]\w*>$`)},
	{"a Markdown table", regexp.MustCompile(`^\|.*\|.*\|$`)},
	{"Markdown", regexp.MustCompile("^(#{2,6} |> |[*+] |\\d+\\. |```)|\\*\\*[^*]+\\*\\*|\\]\\(.+\\)")},
	{"YAML", regexp.MustCompile(`^(---$|- \S|[^\t,:]+: +\S|[^\t,:]+:$)`)},
	{"a file of settings", regexp.MustCompile(`^(\[[\w. -]+\]$|[^\t,=]+ = \S|[^\t,=]+=["ぁ-ー])`)},
	{"program code", regexp.MustCompile(`^[^\t,]* [^\t,]*[{;]$|^[})\]];?$|^\{".*\}$`)},
	{"prose", regexp.MustCompile(`^[^\t,;]*([ぁ-ん][^\t,;]*[、。][^\t,;]{4,}|[^\t,;]{3,}[ぁ-ん][。！？]」?$)|^(\pL[\pL']*,? ){5,}|^(\pL+,? ){2,}\pL+[.!?]$`)},
}

const dictionaryAdvice = "save the words and their readings as two columns of CSV, or use --from words if each line is one word"

// maxWord is the most characters that a line of a word list is expected to have.
const maxWord = 60

// refuseForeign says what text seems to be, if half of its first lines are no words or entries.
func refuseForeign(text string, isList bool) error {
	counts, firsts := make([]int, len(foreignKinds)+1), make([]int, len(foreignKinds)+1)
	seen, odd, most := 0, 0, 0
	for n, line := range lines(text) {
		if line = strings.TrimSpace(line); strings.HasPrefix(line, "# ") {
			continue
		}
		kind := 0
		for kind < len(foreignKinds) && !foreignKinds[kind].line.MatchString(line[:min(len(line), 1000)]) {
			kind++
		}
		if kind < len(foreignKinds) || isList && (utf8.RuneCountInString(line) > maxWord || len(strings.Fields(line)) > 4) {
			if odd, counts[kind] = odd+1, counts[kind]+1; counts[kind] == 1 {
				firsts[kind] = n
			}
			if counts[kind] > counts[most] {
				most = kind
			}
		}
		if seen++; seen == sampleRows {
			break
		}
	}
	if odd == 0 || odd*2 < seen {
		return nil
	}
	name := "running text"
	if most < len(foreignKinds) {
		name = foreignKinds[most].name
	}
	return lineError(firsts[most], "this seems to be %s, not a dictionary; %s", name, dictionaryAdvice)
}
