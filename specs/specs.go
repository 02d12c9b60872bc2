// Package specs holds the .psys files that come with psim.
// The first line of each is a comment that sums it up.
package specs

import "embed"

// Files holds the specs, such as paper.psys, at its top level.
//
//go:embed *.psys
var Files embed.FS
