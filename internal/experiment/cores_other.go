//go:build !linux

package experiment

func coreIDs() []int { return firstCoreIDs() }
