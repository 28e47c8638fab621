// Package data embeds the lexicon, the rule tables and the model weights.
// README.md in this directory says where each file comes from.
//
// The files' layouts serve this module's other packages and may change from
// release to release; use package phoneme to read text.
package data
