// Package read finds the words of a text and their readings. This file lists its stages.
//
// What it leaves is a speech.Utterance. Package accent adds the phrases and their pitch
// if the format has any, and package render writes it out.
package read

import (
	"context"
)

// analyze runs the stages of context mode; longest.go has the other mode. Each
// runs over all the drafts before the next starts, while its tables are in the cache.
func (a *Analyzer) analyze(ctx context.Context, drafts []*draft) error {
	each := func(stage func(*draft)) {
		for i := 0; i < len(drafts) && ctx.Err() == nil; i++ {
			stage(drafts[i])
		}
	}
	each((*draft).normalize)      // text/normalize: widths and odd forms, with a map to the offsets as sent
	each((*draft).findHints)      // text/hint: 漢字《かな》 and its kin
	each((*draft).takeGivenHints) // marked.go: the readings that a markup gives
	a.segment(ctx, drafts...)     // segment, model: the words and their readings, on the lattice's best path
	each((*draft).joinRuby)       // marked.go: ruby that goes kanji by kanji
	each((*draft).repeatNames)    // names.go: a name keeps the reading that a hint gave it
	a.correct(ctx, drafts...)     // correct.go: hints, overrides and users' dictionaries
	each((*draft).gatherEvidence) // doubt: how near the other readings come, if that is asked
	each((*draft).readStretches)  // number, latin, symbol: what no lexicon can list
	each((*draft).supplyAccents)  // parts.go: a compound has those of its parts, and a new name a guess
	each((*draft).join)           // join.go: 々, the う of 行こう, small kana across words
	each((*draft).layOut)         // layout.go: the pauses of headings and lists
	each((*draft).weighDoubts)    // doubt: the confidence of each word, likewise
	return ctx.Err()
}

func (d *draft) gatherEvidence() {
	if d.opts.Doubt {
		d.evidence = d.Judge().Gather(d.evidence, &d.u, d.words, d.opts.Explain != nil)
	}
}

func (d *draft) weighDoubts() {
	if d.opts.Doubt {
		d.Judge().Decide(&d.u, d.evidence)
		d.evidence = unlessLarge(d.evidence)
	}
}
