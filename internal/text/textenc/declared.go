package textenc

import (
	"bytes"
	"regexp"
	"sync"
)

// headSize is how far into a text its declaration is sought, in bytes. Browsers stop at 1,024.
const headSize = 4096

var declaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)(?:<meta\s[^<>]*?charset|<\?xml\s[^<>]*?encoding)\s*=\s*["']?\s*([\w-]+)`)
})

// declared returns the legacy encoding that the head of an HTML or XML document names, if
// the sample, which starts at a telling byte, bears that out. A page that was converted
// to UTF-8 often keeps its old declaration.
func declared(head, sample []byte) *codec {
	if head = head[:min(len(head), headSize)]; bytes.IndexByte(head, '<') < 0 {
		return nil
	}
	found := declaration().FindSubmatch(head)
	if found == nil {
		return nil
	}
	name, _ := Parse(string(found[1]))
	c := name.codec()
	if c == nil || c.legacy == nil || (name == ISO2022JP) != isKanjiEscape(sample) {
		return nil
	}
	sample = sample[:min(len(sample), sampleSize)]
	total, garbage := c.cost(sample)
	if asUTF8, _ := cost(sample); garbage || asUTF8 <= total {
		return nil
	}
	if likeliest, _ := detectLegacy(sample); likeliest != nil {
		return likeliest // by a clear margin
	}
	return c
}
