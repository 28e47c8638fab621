package render

import (
	"sort"

	"github.com/jpserve/jpserve/internal/speech"
)

// beatsOf returns the beats of u.Words[word] and the index of their phrase. For
// a word outside any phrase it returns the next phrase and an empty span at its
// start. The accent stage bounds the words of a phrase, and so the cost.
func beatsOf(u *speech.Utterance, word int32) (phrase int, beats speech.Span) {
	phrase = sort.Search(len(u.Phrases), func(i int) bool { return u.Phrases[i].Words.End > word })
	if phrase == len(u.Phrases) {
		return phrase, speech.Span{Start: int32(len(u.Beats)), End: int32(len(u.Beats))}
	}
	p := &u.Phrases[phrase]
	if word < p.Words.Start {
		return phrase, speech.Span{Start: p.Beats.Start, End: p.Beats.Start}
	}
	end := p.Beats.End
	for i := word + 1; i < p.Words.End; i++ {
		end -= int32(u.Words[i].Spoken.Len())
	}
	return phrase, speech.Span{Start: max(p.Beats.Start, end-int32(u.Words[word].Spoken.Len())), End: end}
}

// beatRange returns the beats of a range of words, and the phrases from the
// first that holds one of them.
func beatRange(u *speech.Utterance, words speech.Span) ([]speech.Phrase, speech.Span) {
	if words.Len() == len(u.Words) {
		return u.Phrases, speech.Span{End: int32(len(u.Beats))}
	}
	if words.Len() == 0 {
		return nil, speech.Span{}
	}
	phrase, first := beatsOf(u, words.Start)
	_, last := beatsOf(u, words.End-1)
	return u.Phrases[phrase:], speech.Span{Start: first.Start, End: last.End}
}
