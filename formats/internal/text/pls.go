package text

import (
	"bufio"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/ipa"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/sense"
	"github.com/jpserve/jpserve/jpnt"
)

// lexeme is an entry of the W3C's Pronunciation Lexicon Specification.
type lexeme struct {
	Graphemes []string `xml:"grapheme"`
	Others    []struct {
		XMLName  xml.Name
		Text     string `xml:",chardata"`
		Alphabet string `xml:"alphabet,attr"`
		Prefer   bool   `xml:"prefer,attr"`
	} `xml:",any"`
}

var plsRoot = regexp.MustCompile(`(?s)^\s*(<\?.*?\?>\s*|<!.*?>\s*)*<(\w+:)?lexicon[\s>]`)

func isPLS(text string) bool { return plsRoot.MatchString(text[:min(len(text), 16<<10)]) }

// ReadPLS reads a pronunciation lexicon. Of a lexeme's pronunciations, the preferred or else the first wins.
func ReadPLS(text string, _ Options) (*Result, error) {
	if !isPLS(text) {
		return nil, lineError(1, "not a PLS file: it does not start with <lexicon>")
	}
	d := xml.NewDecoder(strings.NewReader(text))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // it is decoded already
	var c collector
	var alphabet string
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return c.result("pls", byOrder)
		}
		c.line, _ = d.InputPos()
		switch start, _ := token.(xml.StartElement); start.Name.Local {
		case "lexicon":
			if i := slices.IndexFunc(start.Attr, func(a xml.Attr) bool { return a.Name.Local == "alphabet" }); i >= 0 {
				alphabet = start.Attr[i].Value
			}
		case "lexeme":
			var l lexeme
			if err = d.DecodeElement(&l, &start); err == nil {
				l.addTo(&c, alphabet)
			}
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, lineError(syntax.Line, "not valid XML: %s", syntax.Msg)
		} else if err != nil {
			return nil, lineError(c.line, "%w", err)
		}
	}
}

func (l *lexeme) addTo(c *collector, alphabet string) {
	var best sense.Sense
	found, reason := false, "a lexeme lacks a grapheme or a pronunciation"
	for _, o := range l.Others {
		s, ok := replacement(tidyReading(o.Text)), o.XMLName.Local == "alias"
		if o.XMLName.Local == "phoneme" {
			s, ok = plsPhoneme(tidyReading(o.Text), cmp.Or(o.Alphabet, alphabet))
			reason = "the phoneme is neither kana nor Japanese IPA"
		}
		if ok && (!found || o.Prefer) {
			best, found = s, true
		}
	}
	if !found || len(l.Graphemes) == 0 {
		c.skip(reason)
		return
	}
	for _, g := range l.Graphemes {
		c.add(strings.Join(strings.Fields(tidy(g)), " "), best, len(c.words))
	}
}

// plsPhoneme reads kana or IPA, with the accent that either may state.
func plsPhoneme(text, alphabet string) (sense.Sense, bool) {
	p, ok := ipa.ParsePhoneme(text, alphabet)
	switch {
	case !ok || !p.IPA:
		s := replacement(cmp.Or(p.Reading, text))
		s.Flat = p.Flat && isHiragana(s.Reading)
		return s, !s.Alias
	case !isKana(p.Reading):
		morae, _ := ipa.Parse(nil, p.Reading)
		p.Reading = spelling(mora.Kana(morae))
	}
	return sense.Sense{Reading: p.Reading}, alphabet == "" || strings.EqualFold(alphabet, "ipa")
}

const plsHead = xml.Header + `<lexicon version="1.0" xmlns="http://www.w3.org/2005/01/pronunciation-lexicon" alphabet="ipa" xml:lang="ja-JP">` + "\n"

// WritePLS writes a pronunciation lexicon, and returns notes for the user. A reading is an alias in
// katakana: vendors agree on no alphabet for Japanese, and would take a は in hiragana for the particle.
func WritePLS(w io.Writer, entries, details []jpnt.Entry) (notes []string, err error) {
	out := bufio.NewWriter(w)
	_, _ = out.WriteString(plsHead) // Flush reports it
	var unread, accented int
	for _, e := range entries {
		s := firstSense(e, details)
		phrases, _ := exportPhrases(s)
		element, said := "alias", ""
		for _, p := range phrases {
			said += mora.Kana(p.spoken)
		}
		if s.Alias {
			said = s.Reading
		} else if said == "" && isReading(s.Reading) { // the IPA of another language
			element, said = "phoneme", s.Reading
		}
		if said == "" && !s.Alias || strings.TrimSpace(e.Key) == "" || strings.ContainsFunc(e.Key+said, isNotXML) {
			unread++
			continue
		}
		if !s.Alias && (s.Flat || strings.Contains(s.Reading, "'")) {
			accented++
		}
		fmt.Fprintf(out, "  <lexeme><grapheme>%s</grapheme><%s>%s</%[2]s></lexeme>\n", html.EscapeString(e.Key), element, html.EscapeString(said))
	}
	_, _ = out.WriteString("</lexicon>\n")
	notes = noteEntries(notes, unread, leftOut)
	return noteEntries(notes, accented, "written without the accent, which an alias cannot hold"), out.Flush()
}

func isNotXML(r rune) bool { return r < ' ' || r == 0xFFFE || r == 0xFFFF }
