package trainreading

// origin says where a sentence is from.
type origin uint8

const (
	speechCorpus origin = iota // JSUT and ROHAN
	typedCorpus                // Anthy
	wikipedia
	agreed   // a line of votes.tsv
	labelled // one that labels.tsv has a word of
	article  // written for the project, as a sample of prose
	// What follows is no sample of text.
	written  // for the project, in data/sentences
	swapped  // an agreed line with other words put in
	frequent // a phrase of a frequent word
	usual    // of a word of usual.tsv
	named    // of a name or a compound, which may be withheld
	rare     // of any other word, which teaches nothing but the cost of that word
	origins
)

func (o origin) String() string {
	return [...]string{"jsut and rohan", "anthy", "wiki", "agreed", "labelled", "articles", "made"}[min(o, written)]
}

func (o origin) isText() bool { return o < written }

// group is a set of features that are learned alike.
type group uint8

const (
	ofWord    group = iota // a word, wherever it stands
	ofKind                 // all entries of a kind
	ofPair                 // two adjacent classes
	ofShape                // entries of a kind, beside neighbours of a kind
	ofContext              // a lemma, and a fact about its surroundings
	// ofStyle takes up what Wikipedia's labels prefer and speakers do not (他 as た). It
	// applies to those sentences alone, and is thrown away.
	ofStyle
	groups
)

// settings are the hyperparameters.
type settings struct {
	seed   uint64 // of the order of the sentences
	draws  uint64 // of the made phrases
	epochs []int  // of each round
	// The learning rate, and the penalties on a weight in nats and on its square.
	rate, l1, l2 [groups]float32
	// weight is how much a sentence counts for each group. Those that were written or made to show
	// a reading count little for what all words share, or they would teach that rare readings are likely.
	weight [origins][groups]float32
	// margin is the lead, in nats, that a label is to have for each wrong word with kanji. A word that a few phrases
	// hold by so much will also hold among neighbours that they do not have.
	margin  [origins]float32
	maxLoss float64 // in nats, above which a label is taken to be wrong
	// contextFrom is how many times the labels must overrule a lemma's fixed cost before it gets features of its own.
	contextFrom float64

	enough        int    // times that a word is seen, after which an agreed line needs another reason to be kept
	keepOneIn     uint32 // of the lines that have none
	names         int    // phrases of each kind
	withholdOneIn uint32 // of the rare words
}

// evidence returns how much a sentence of o counts towards contextFrom.
func (s *settings) evidence(o origin) float64 {
	if o <= written {
		return 1
	}
	return float64(s.weight[o][ofContext]) / 3
}

var defaults = settings{
	seed: 1, draws: 3, epochs: []int{1, 2, 3, 8},
	rate: [groups]float32{ofWord: 0.6, ofKind: 0.15, ofPair: 0.2, ofShape: 0.2, ofContext: 0.15, ofStyle: 1},
	l1:   [groups]float32{ofWord: 0.03, ofKind: 0.01, ofPair: 0.03, ofShape: 0.05, ofContext: 0.1},
	l2:   [groups]float32{ofWord: 0.01, ofKind: 0.3, ofPair: 0.3, ofShape: 0.3, ofContext: 1.1, ofStyle: 0.1},
	weight: [origins][groups]float32{
		speechCorpus: {2, 2, 2, 2, 1.5},
		typedCorpus:  {1, 1, 1, 1, 1},
		wikipedia:    {0.7, 0.7, 0.7, 0.7, 0.7, 0.7},
		agreed:       {0.7, 0.7, 0.7, 0.7, 0.7},
		labelled:     {1.2, 1, 1, 1, 1.2},
		article:      {0.8, 0.6, 0.6, 0.6, 0.8},
		written:      {0.8, 0.2, 0.5, 0.2, 1},
		swapped:      {0.3, 0.2, 0.2, 0.2, 0.2},
		frequent:     {0.5, 0.2, 0.2, 0.2, 0.3},
		usual:        {1, 0.05, 0.05, 0.05, 0.3},
		named:        {0.2, 0.25, 0.25, 0.3, 0.2},
		rare:         {ofWord: 1},
	},
	margin:  [origins]float32{swapped: 1, frequent: 1, usual: 1, rare: 0.5},
	maxLoss: 20, contextFrom: 2,
	enough: 15, keepOneIn: 8, names: 5000, withholdOneIn: 6,
}
