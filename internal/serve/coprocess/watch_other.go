//go:build !linux

package coprocess

import "io"

func watched(r io.Reader) io.Reader { return r }
