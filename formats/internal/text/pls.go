package text

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/jpserve/jpserve/internal/speech/ipa"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/speech/sense"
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

// plsPhoneme reads kana, in which one vendor starts a phrase with ^ and marks its nucleus with !, or IPA.
func plsPhoneme(text, alphabet string) (sense.Sense, bool) {
	if s := replacement(strings.NewReplacer("^", "/", "!", "'").Replace(text)); !s.Alias {
		return s, true
	}
	morae, ok := ipa.Parse(nil, strings.NewReplacer(".", "", "ˈ", "", "ˌ", "").Replace(text))
	return sense.Sense{Reading: spelling(mora.Kana(morae))}, ok && len(morae) > 0 && (alphabet == "" || strings.EqualFold(alphabet, "ipa"))
}
