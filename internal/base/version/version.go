// Package version says which build of the programs is running.
package version

import (
	"runtime/debug"
	"strings"
)

// release is set by packagers:
//
//	go build -ldflags "-X github.com/jpserve/jpserve/internal/base/version.release=v1.2.3"
var release string

// String returns the release name if one was set at link time, else the
// version that the Go toolchain derived from the repository, else "devel".
func String() string {
	info, _ := debug.ReadBuildInfo()
	return describe(release, info)
}

func describe(release string, info *debug.BuildInfo) string {
	switch {
	case release != "":
		return release
	case info != nil && strings.HasPrefix(info.Main.Version, "v"):
		return info.Main.Version
	default:
		return "devel"
	}
}
