//go:build !linux

package layers

import (
	"os"
	"time"
)

func changeTime(info os.FileInfo) time.Time { return info.ModTime() }

// openForWriting cannot tell here. The settling time alone guards against a writer.
func openForWriting(string) bool { return false }
