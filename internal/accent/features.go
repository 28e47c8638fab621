package accent

// kindOf sorts an accent by whether there is one, and whether it is on the first
// mora, the last or the last but one.
func kindOf(accent, morae int32) uint32 {
	kinds := [8]uint8{4, 3, 2, 2, 1, 1, 1, 1}
	return uint32(kinds[(bit(accent == morae)<<2|bit(accent == 1)<<1|bit(accent == morae-1))&7]) & -bit(accent != 0)
}

// lex returns a hash of d, with its part of speech and accent. Any change to what features
// are made of needs new models.
func (d *word) lex() uint64 {
	return uint64(d.key)<<24 | uint64(uint32(d.pos)|uint32(d.accent)<<8|uint32(len(d.spoken))<<16)
}

// tag returns the part of speech and the conjugated form of d.
func (d *word) tag() uint32 { return uint32(d.pos) | uint32(d.form)<<8 }

// role returns the tag of d, and for a word of grammar also which it is.
func (d *word) role() uint64 { return uint64(d.key&-bit(d.functional))<<24 | uint64(d.tag()) }

func (d *word) length() uint32 { return uint32(min(len(d.spoken), 6)) }

// tone returns the kind of accent that d has in each dictionary, and whether that has it.
func (d *word) tone() uint32 {
	return kindOf(d.accent, d.count()) | kindOf(d.second, d.count())<<3 | uint32(d.known)<<6
}

// edges stand for what is before a clause, after it, and after a sentence.
var edges = [3]word{{class: class{pos: 0x80}}, {class: class{pos: 0x81}}, {class: class{pos: 0x82}}}

// Features are the hashed facts about a token in its context.
type Features [10]uint32

// feature hashes the number of a feature, a hash or code, and two more codes.
func feature[T uint32 | uint64](n uint64, a T, b, c uint32) uint32 {
	return uint32((uint64(a) + uint64(b)*0x2545F491 + uint64(c)*0x5851F42D4C95 + n*0xD6E8FEB86659FD93) * 0x9E3779B97F4A7C15 >> 32)
}

// features describes token i of c, with the word on each side and the rules' answer.
func (c *clause) features(i int, f *Features) {
	t, p, n, nextStarts := &c.tokens[i], &edges[0], &edges[1+bit(c.gap.stop)], uint32(1)
	if i > 0 {
		p = c.tokens[i-1].last
	}
	if i+1 < len(c.tokens) {
		n, nextStarts = c.tokens[i+1].word, bit(c.tokens[i+1].starts)
	}
	state, flat := bit(t.starts)|bit(t.fallen)<<1, bit(t.own == 0)
	rules := state | bit(t.parted)<<2 | bit(t.fall == t.own)<<3 | kindOf(t.fall, t.morae)<<4
	tone, length, heavy := t.tone(), t.length(), uint32(t.count()-t.lastSyllable())
	before, end := p.role(), t.last.role()
	f[0] = feature(0, tone, rules, 0)
	f[1] = feature(1, tone|length<<8, uint32(t.pos), heavy)
	f[2] = feature(2, uint32(t.spoken[len(t.spoken)-1]), heavy, length)
	f[3] = feature(3, uint64(t.allowed), uint32(t.own)|uint32(t.fall)<<8, uint32(t.after))
	f[4] = feature(4, t.lex(), flat|bit(t.last == t.word)<<1, state)
	f[5] = feature(5, before, t.tag(), state)
	f[6] = feature(6, before, state, flat|uint32(t.after)<<1)
	f[7] = feature(7, end, flat|nextStarts<<1, 0)
	f[8] = feature(8, end*3+n.role(), 0, 0)
	f[9] = feature(9, n.lex(), 0, 0)
}
