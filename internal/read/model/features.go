package model

import (
	"github.com/jpserve/jpserve/internal/base/weights"
	"github.com/jpserve/jpserve/internal/lexicon"
)

// A weight belongs to a fact about the surroundings of a candidate, and to an owner among its
// entries: a kind of word for the facts of [Scorer.Shape], and a lemma for those of [Scorer.Facts].

// Clue is a kind of fact about one side of a word.
type Clue uint8

// The clues.
const (
	OneChar Clue = iota
	TwoChars
	ThreeChars
	Neighbour // its script and stratum
	BothSides // something of this side, and the script on the other
	Object    // whether を comes before it, as it does before a transitive verb
	NearWord  // the nearest cue, with the character that links it
	NearTopic
	NearBroadTopic
	OwnChar // the word's own first or last
	Style   // of the whole sentence
	Ending
	FarWord // one of the nearest few, on either side
	FarTopic
	FarBroadTopic

	onRight Clue = 1 << 4
)

// The cues on each side are at most so many, and so many characters away.
const maxCues, maxDistance = 3, 16

func fact(clue Clue, value uint32) weights.Feature {
	return weights.Feature((uint64(clue+1)<<32 | uint64(value)) * 0x9E3779B97F4A7C15 >> 32)
}

// Origin says what a fact is about.
type Origin struct {
	Clue       Clue
	Start, End uint16 // places in the text
}

// view is what has been worked out about one candidate.
type view struct {
	*lexicon.Candidate
	kinds   [2]uint32 // of the neighbours
	shape   []weights.Feature
	facts   []weights.Feature // empty until they are needed
	origins []Origin          // of the facts, if Scorer.Explains
}

// Look makes c the candidate whose facts are wanted. It reports whether c has any, as all words with kanji do.
func (s *Scorer) Look(c *lexicon.Candidate) bool {
	if !s.HasKanji(c.Start, c.End) {
		return false
	}
	lex, v := s.Lexicon, &s.view
	left, right := s.sides(c)
	v.Candidate, v.kinds, v.facts = c, [2]uint32{left.kind(lex), right.kind(lex)}, v.facts[:0]
	v.shape = append(v.shape[:0], fact(Neighbour, v.kinds[0]), fact(Neighbour|onRight, v.kinds[1]), fact(Style, s.sentenceAt(lex, c.Start).kanji))
	if c.End-c.Start == 1 {
		v.shape = append(v.shape, fact(BothSides, v.kinds[0]<<16|v.kinds[1]&0xFFFF))
	} else if lex.Records[c.Entry].Traits&lexicon.Unlisted != 0 {
		v.shape = append(v.shape, fact(OwnChar, uint32(lex.Char(s.codes[c.Start]))), fact(OwnChar|onRight, uint32(lex.Char(s.codes[c.End-1]))),
			fact(OneChar, left.next(lex)), fact(TwoChars|onRight, right.next(lex)<<16|right.next(lex)))
	}
	return true
}

// Shape returns the facts about the candidate in view that all words of a kind weigh alike: they tell an on
// reading to stand beside kanji. An unlisted word has no lemma, so it has its first and last characters here.
func (s *Scorer) Shape() []weights.Feature { return s.view.shape }

// Kind returns the owner of the weights of [Scorer.Shape] for an entry of the candidate in view.
func (s *Scorer) Kind(r *lexicon.Record) uint32 {
	traits := r.Traits &^ (lexicon.Ambiguous | lexicon.Contextual)
	return uint32(traits)<<16 | uint32(s.Lexicon.Grammar[r.Class].POS)<<8 | uint32(min(s.view.End-s.view.Start, 3))
}

// Facts returns those about the candidate in view that each lemma weighs for itself. They are valid until the next is looked at.
func (s *Scorer) Facts() []weights.Feature {
	if v := &s.view; len(v.facts) == 0 {
		left, right := s.sides(v.Candidate)
		v.origins = v.origins[:0]
		s.addChars(left, 0, v.kinds[0], v.kinds[1])
		s.addChars(right, onRight, v.kinds[1], v.kinds[0])
		s.addCues(left, 0)
		s.addCues(right, onRight)
		sn := s.sentenceAt(s.Lexicon, v.Start)
		s.add(Style, sn.kanji, 0, 0)
		s.add(Ending, sn.last, 0, 0)
		for at := int(v.Start) - 1; !lexicon.IsKanji(s.codes[v.End-1]) && at >= max(int(sn.start), int(v.Start)-2*maxDistance); at-- {
			if s.codes[at] == 'を' {
				s.add(Object, 0, at, at+1)
				break
			}
		}
	}
	return s.view.facts
}

// Origins returns what each of [Scorer.Facts] is about, if s.Explains.
func (s *Scorer) Origins() []Origin { return s.view.origins }

// add adds a fact about the text between two places.
func (s *Scorer) add(clue Clue, value uint32, a, b int) {
	if s.view.facts = append(s.view.facts, fact(clue, value)); s.Explains {
		s.view.origins = append(s.view.origins, Origin{clue, uint16(min(a, b)), uint16(max(a, b))})
	}
}

// addChars adds the facts about the characters on one side. It is given the kinds of that neighbour and of the other.
func (s *Scorer) addChars(at side, hand Clue, kind, opposite uint32) {
	border := at.place
	facing := at.next(s.Lexicon)
	s.add(OneChar|hand, facing, border, at.place)
	s.add(Neighbour|hand, kind, border, at.place)
	s.add(BothSides|hand, facing<<16|opposite&0xFFFF, border, at.place)
	two := facing<<16 | at.next(s.Lexicon)
	s.add(TwoChars|hand, two, border, at.place)
	three := two*0x9E3779B1 + at.next(s.Lexicon)
	s.add(ThreeChars|hand, three, border, at.place)
}

// addCues adds the facts about the words on one side.
func (s *Scorer) addCues(at side, hand Clue) {
	border, link := at.place, uint32(0) // link is the particle between the word and its nearest cue
	for cues := 0; cues < maxCues && at.code() != lexicon.Separator && (at.place-border)*at.step < maxDistance; {
		near := at.cues[at.place]
		if near.length == 0 {
			if char := at.next(s.Lexicon); link == 0 || at.step < 0 {
				link = char
			}
			continue
		}
		end := at.place + at.step*int(near.length)
		key := s.stemOf(min(at.place, end), max(at.place, end))
		if cues == 0 {
			s.add(NearWord|hand, key+link, at.place, end)
		}
		s.add(FarWord, key, at.place, end)
		if topic := s.Lexicon.Records[near.entry].Topic; topic != 0 {
			if cues == 0 {
				s.add(NearTopic|hand, uint32(topic)<<16|link, at.place, end)
				s.add(NearBroadTopic|hand, uint32(topic.Broad())<<16|link, at.place, end)
			}
			s.add(FarTopic, uint32(topic), at.place, end)
			s.add(FarBroadTopic, uint32(topic.Broad()), at.place, end)
		}
		at.place, cues = end, cues+1
	}
}

// stemOf returns a hash of a cue without its okurigana.
func (s *Scorer) stemOf(start, end int) (hash uint32) {
	codes := s.codes[start:end]
	for lexicon.IsKanji(codes[0]) && !lexicon.IsKanji(codes[len(codes)-1]) {
		codes = codes[:len(codes)-1]
	}
	for _, code := range codes {
		hash = (hash + uint32(s.Lexicon.Char(code))) * 0x9E3779B1
	}
	return hash
}
