package accent

// findFlats takes their falls from the words that data/phrasing.tsv lists as flat before certain others.
func (c *clause) findFlats() {
	ts := c.tokens
	for i := range len(ts) - 1 {
		t, next := &ts[i], &ts[i+1]
		if t.group&(flatBeforeNo|flatBeforeMo|isMore) == 0 || t.pinned || t.ruled {
			continue
		}
		n := 0 // the words that are flat
		switch {
		case t.group&flatBeforeNo != 0 && next.key == c.g.no, t.group&isMore != 0 && next.group&isAmount != 0 && !next.parted:
			n = 1
		case t.group&flatBeforeMo != 0:
			n = c.g.flatBeforeMo(ts[i:])
		}
		for k := range n {
			ts[i+k].leads = k == 0
			ts[i+k].rule(0, 1)
		}
	}
}

// flatBeforeMo returns how many words are flat, of ts that start with one such as 誰: 誰も, 誰にも, 何の役にも, but not 誰もが.
func (g *grammar) flatBeforeMo(ts []token) (flat int) {
	const reach = 6
	flat = 1
	for i := 1; i < min(len(ts), reach); i++ {
		switch t := &ts[i]; {
		case t.key == g.mo && i+1 < len(ts) && ts[i+1].key == g.ga:
			return 0
		case t.key == g.mo && flat == i:
			return flat + 1
		case t.key == g.mo:
			return flat
		case t.after == afterParticle && flat == i && !t.pinned && !t.ruled:
			flat++
		case ts[1].key != g.no || t.after != afterNoun && t.after != afterParticle:
			return 0
		}
	}
	return 0
}
