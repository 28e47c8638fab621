package phoneme

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/jpserve/jpserve/internal/read/userdict"
	"github.com/jpserve/jpserve/internal/speech"
	"github.com/jpserve/jpserve/internal/speech/mora"
	"github.com/jpserve/jpserve/internal/text/markup"
)

// Explain tells a person why text is read as it is in [ModeContext]: each word with its reading and source, its
// nearest rivals and what decided against them, and what became of each user's entry that matches. The layout may change.
func (c *Converter) Explain(ctx context.Context, text string, opts Options) (string, error) {
	opts.Mode, opts.Detail = ModeContext, true
	if err := c.check(text, opts); err != nil {
		return "", err
	}
	j := c.newJob(opts)
	defer c.release(j)
	var outcomes []userdict.Outcome
	j.settings.Explain = func(o userdict.Outcome) { outcomes = append(outcomes, o) }
	marked, fault := opts.reader().Whole(text)
	if fault != nil {
		return "", markupError(fault)
	}
	group, err := j.AnalyzeMarked(ctx, []*markup.Text{&marked}, j.settings)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	u, doubts := group[0], group[0].Doubts
	for i := range u.Words {
		w := &u.Words[i]
		if w.Kind == speech.Voiced || w.Kind == speech.Unread {
			fmt.Fprintf(&out, "%s  %s  %s  %s", cmp.Or(u.Surface(w), "…"), cmp.Or(mora.Kana(u.Spoken(w)), "(unread)"), w.POS, w.Source)
			if len(doubts) > 0 && doubts[0].Start == w.Start {
				explainDoubt(&out, u, doubts[0])
				doubts = doubts[1:]
			}
			out.WriteByte('\n')
		}
		for ; len(outcomes) > 0 && outcomes[0].Span.Start < w.End; outcomes = outcomes[1:] {
			o := outcomes[0]
			fmt.Fprintf(&out, "    your %s → %s, in dictionary %d: %s", o.Key, o.Value, o.Layer+1, o.Verdict)
			if o.Winner != "" {
				out.WriteString(": " + o.Winner)
			}
			out.WriteByte('\n')
		}
	}
	return out.String(), nil
}

func explainDoubt(out *strings.Builder, u *speech.Utterance, d speech.Doubt) {
	const most = 3
	fmt.Fprintf(out, "  %.2f", d.Confidence)
	for _, r := range u.Rivals[d.Rivals.Start:min(d.Rivals.End, d.Rivals.Start+most)] {
		fmt.Fprintf(out, "\n    not %s %s  %s", u.Text[r.Start:r.End], r.Spoken, cmp.Or(r.Reason, "a less likely guess"))
	}
}
