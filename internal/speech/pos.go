package speech

import "slices"

// POS is a part of speech of the NAIST dictionary. Related values are adjacent.
type POS uint8

// The parts of speech. posNames gives the dictionary's name for each.
const (
	Other POS = iota
	Filler
	Interjection
	Conjunction
	Adnominal
	Adverb
	AdverbGeneral
	AdverbWithParticle
	Auxiliary
	ParticleParallel
	ParticleBinding
	ParticleAdverbial
	ParticleKa
	ParticleAdverbializer
	ParticleConjunctive
	ParticleCase
	ParticleQuote
	ParticleSpecial
	ParticleFinal
	ParticleNo
	Verb
	VerbDependent
	VerbSuffix
	Adjective
	AdjectiveDependent
	AdjectiveSuffix
	Noun
	NounVerbal
	NounNai
	NounAdjectival
	NounAdverbial
	NounVerbLike
	NounConjunctive
	NounAuxiliary
	Pronoun
	PronounContracted
	Numeral
	Proper
	ProperPerson
	ProperGivenName
	ProperSurname
	ProperPlace
	ProperCountry
	ProperOrganization
	Dependent
	DependentGeneral
	DependentAdverbial
	DependentAuxiliary
	DependentAdjectival
	Suffix
	SuffixVerbal
	SuffixPerson
	SuffixAdverbial
	SuffixAuxiliary
	SuffixCounter
	SuffixPlace
	SuffixAdjectival
	SuffixSpecial
	PrefixNoun
	PrefixVerb
	PrefixAdjective
	PrefixNumeral
	Symbol
	SymbolLetter
	SymbolPeriod
	SymbolComma
	SymbolOpen
	SymbolClose
	SymbolSpace
)

var posNames = [...]string{
	Other:                 "その他,間投",
	Filler:                "フィラー",
	Interjection:          "感動詞",
	Conjunction:           "接続詞",
	Adnominal:             "連体詞",
	Adverb:                "副詞",
	AdverbGeneral:         "副詞,一般",
	AdverbWithParticle:    "副詞,助詞類接続",
	Auxiliary:             "助動詞",
	ParticleParallel:      "助詞,並立助詞",
	ParticleBinding:       "助詞,係助詞",
	ParticleAdverbial:     "助詞,副助詞",
	ParticleKa:            "助詞,副助詞／並立助詞／終助詞",
	ParticleAdverbializer: "助詞,副詞化",
	ParticleConjunctive:   "助詞,接続助詞",
	ParticleCase:          "助詞,格助詞,一般",
	ParticleQuote:         "助詞,格助詞,引用",
	ParticleSpecial:       "助詞,特殊",
	ParticleFinal:         "助詞,終助詞",
	ParticleNo:            "助詞,連体化",
	Verb:                  "動詞,自立",
	VerbDependent:         "動詞,非自立",
	VerbSuffix:            "動詞,接尾",
	Adjective:             "形容詞,自立",
	AdjectiveDependent:    "形容詞,非自立",
	AdjectiveSuffix:       "形容詞,接尾",
	Noun:                  "名詞,一般",
	NounVerbal:            "名詞,サ変接続",
	NounNai:               "名詞,ナイ形容詞語幹",
	NounAdjectival:        "名詞,形容動詞語幹",
	NounAdverbial:         "名詞,副詞可能",
	NounVerbLike:          "名詞,動詞非自立的",
	NounConjunctive:       "名詞,接続詞的",
	NounAuxiliary:         "名詞,特殊,助動詞語幹",
	Pronoun:               "名詞,代名詞,一般",
	PronounContracted:     "名詞,代名詞,縮約",
	Numeral:               "名詞,数",
	Proper:                "名詞,固有名詞,一般",
	ProperPerson:          "名詞,固有名詞,人名,一般",
	ProperGivenName:       "名詞,固有名詞,人名,名",
	ProperSurname:         "名詞,固有名詞,人名,姓",
	ProperPlace:           "名詞,固有名詞,地域,一般",
	ProperCountry:         "名詞,固有名詞,地域,国",
	ProperOrganization:    "名詞,固有名詞,組織",
	Dependent:             "名詞,非自立",
	DependentGeneral:      "名詞,非自立,一般",
	DependentAdverbial:    "名詞,非自立,副詞可能",
	DependentAuxiliary:    "名詞,非自立,助動詞語幹",
	DependentAdjectival:   "名詞,非自立,形容動詞語幹",
	Suffix:                "名詞,接尾,一般",
	SuffixVerbal:          "名詞,接尾,サ変接続",
	SuffixPerson:          "名詞,接尾,人名",
	SuffixAdverbial:       "名詞,接尾,副詞可能",
	SuffixAuxiliary:       "名詞,接尾,助動詞語幹",
	SuffixCounter:         "名詞,接尾,助数詞",
	SuffixPlace:           "名詞,接尾,地域",
	SuffixAdjectival:      "名詞,接尾,形容動詞語幹",
	SuffixSpecial:         "名詞,接尾,特殊",
	PrefixNoun:            "接頭詞,名詞接続",
	PrefixVerb:            "接頭詞,動詞接続",
	PrefixAdjective:       "接頭詞,形容詞接続",
	PrefixNumeral:         "接頭詞,数接続",
	Symbol:                "記号,一般",
	SymbolLetter:          "記号,アルファベット",
	SymbolPeriod:          "記号,句点",
	SymbolComma:           "記号,読点",
	SymbolOpen:            "記号,括弧開",
	SymbolClose:           "記号,括弧閉",
	SymbolSpace:           "記号,空白",
}

// String returns the dictionary's name for p, such as "名詞,一般".
func (p POS) String() string { return posNames[p] }

// POSCount is the number of parts of speech; their values run from zero.
const POSCount = len(posNames)

// ParsePOS is the inverse of [POS.String].
func ParsePOS(name string) (POS, bool) {
	i := slices.Index(posNames[:], name)
	return POS(max(i, 0)), i >= 0
}

// IsAdverb reports whether p is an adverb.
func (p POS) IsAdverb() bool { return Adverb <= p && p <= AdverbWithParticle }

// IsParticle reports whether p is a particle.
func (p POS) IsParticle() bool { return ParticleParallel <= p && p <= ParticleNo }

// IsVerb reports whether p is a verb.
func (p POS) IsVerb() bool { return Verb <= p && p <= VerbSuffix }

// IsAdjective reports whether p is an i-adjective.
func (p POS) IsAdjective() bool { return Adjective <= p && p <= AdjectiveSuffix }

// IsNoun reports whether p is any kind of noun, noun suffixes included.
func (p POS) IsNoun() bool { return Noun <= p && p <= SuffixSpecial }

// IsCommonNoun reports whether p is a noun that stands alone, and is no name, pronoun or numeral.
func (p POS) IsCommonNoun() bool { return Noun <= p && p <= NounAdverbial }

// IsProper reports whether p is a proper noun.
func (p POS) IsProper() bool { return Proper <= p && p <= ProperOrganization }

// IsPerson reports whether p is a person's name, or a part of one.
func (p POS) IsPerson() bool { return ProperPerson <= p && p <= ProperSurname }

// IsDependent reports whether p is a formal noun such as こと.
func (p POS) IsDependent() bool { return Dependent <= p && p <= DependentAdjectival }

// IsSuffix reports whether p is a noun suffix.
func (p POS) IsSuffix() bool { return Suffix <= p && p <= SuffixSpecial }

// IsPrefix reports whether p is a prefix.
func (p POS) IsPrefix() bool { return PrefixNoun <= p && p <= PrefixNumeral }

// IsSymbol reports whether p is punctuation, a space or another symbol.
func (p POS) IsSymbol() bool { return Symbol <= p && p <= SymbolSpace }
