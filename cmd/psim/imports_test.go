package main

import (
	"go/build"
	"slices"
	"strings"
	"testing"
)

func TestImportsRunOneWay(t *testing.T) {
	for folder, allowed := range map[string][]string{
		"cmd/psim":    {"cli", "rules"},
		"specs":       nil,
		"interp":      {"grammar", "rules", "jssp"},
		"rules":       {"jssp"},
		"jssp/layout": {"jssp"},
		"jssp":        nil,
		"grammar":     nil,
	} {
		pkg, err := build.ImportDir("../../"+folder, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range pkg.Imports {
			if name, ours := strings.CutPrefix(path, "psim/"); ours && !slices.Contains(allowed, name) {
				t.Errorf("%s imports %s", folder, path)
			}
		}
	}
}
