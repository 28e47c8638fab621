package render

import (
	"sort"

	"github.com/jpserve/jpserve/internal/speech"
)

// moraeOf returns the morae of u.Words[word] and the index of their phrase. For
// a word outside any phrase it returns the next phrase and an empty span at its
// start. The accent stage bounds the words of a phrase, and so the cost.
func moraeOf(u *speech.Utterance, word int32) (phrase int, morae speech.Span) {
	phrase = sort.Search(len(u.Phrases), func(i int) bool { return u.Phrases[i].Words.End > word })
	if phrase == len(u.Phrases) {
		return phrase, speech.Span{Start: int32(len(u.SpokenMorae)), End: int32(len(u.SpokenMorae))}
	}
	p := &u.Phrases[phrase]
	if word < p.Words.Start {
		return phrase, speech.Span{Start: p.Morae.Start, End: p.Morae.Start}
	}
	return phrase, moraeIn(u, p, word)
}

// moraeIn returns the morae of a word of p.
func moraeIn(u *speech.Utterance, p *speech.Phrase, word int32) speech.Span {
	end := p.Morae.End
	for i := word + 1; i < p.Words.End; i++ {
		end -= int32(u.Words[i].Spoken.Len())
	}
	return speech.Span{Start: max(p.Morae.Start, end-int32(u.Words[word].Spoken.Len())), End: end}
}

// moraRange returns the morae of a range of words, and the phrases from the
// first that holds one of them.
func moraRange(u *speech.Utterance, words speech.Span) ([]speech.Phrase, speech.Span) {
	if words.Len() == len(u.Words) {
		return u.Phrases, speech.Span{End: int32(len(u.SpokenMorae))}
	}
	if words.Len() == 0 {
		return nil, speech.Span{}
	}
	phrase, first := moraeOf(u, words.Start)
	_, last := moraeOf(u, words.End-1)
	return u.Phrases[phrase:], speech.Span{Start: first.Start, End: last.End}
}
