package layers

import (
	"slices"
	"time"

	"github.com/jpserve/jpserve/jpnt"
)

// SetWritable puts trie, which is in memory, in service as the layer above all the files: the
// dictionary at path that the service itself writes. If err is not nil, the version in service
// stays, and err says why.
func (s *Stack) SetWritable(path string, trie *jpnt.Trie, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	v := s.current.Load()
	if v == nil {
		return
	}
	files, old := v.Layers[:len(s.seen)], v.Layers[len(s.seen):]
	var layer Layer
	if err != nil {
		layer = old[0]
		layer.Err = err
		s.refused.Add(1)
		s.log.Error("dictionary refused; the previous version stays in service", "path", path, "error", err)
	} else {
		snapshot := &Snapshot{Trie: trie, Summary: Summary{Format: "voicevox"}}
		_ = snapshot.survey(trie) // it has just been built
		snapshot.Warning = ""     // it may well be empty
		layer = Layer{Path: path, Trie: trie, Summary: snapshot.Summary, LoadedAt: time.Now(), Writable: true, snapshot: snapshot}
		if len(old) == 0 {
			snapshot.log(s.log, "dictionary loaded", path)
		} else {
			layer.Reloads = old[0].Reloads + 1
		}
	}
	s.publish(v.files, append(slices.Clip(files), layer))
}
