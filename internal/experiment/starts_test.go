package experiment

import (
	"encoding/json"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// FuzzCutStarts holds the quick reader to what encoding/json reads.
func FuzzCutStarts(f *testing.F) {
	for _, starts := range []string{"[[0,12],[7]]", "[[0], [1]]", "[[1,]]", "[[-1]]", "[[1.5]]", "[[]]", "[[1],[", "[[01]]", "[[99999999999999999999]]"} {
		f.Add(starts)
	}
	f.Fuzz(func(t *testing.T, text string) {
		data := []byte(`{"seed":1,"starts":` + text + `,"steps":2}`)
		starts, rest := cutStarts(data)
		if starts == nil || !json.Valid(rest) {
			return
		}
		type file struct {
			Starts      [][]int64
			Seed, Steps int
		}
		quick, plain := file{Starts: starts}, file{}
		quickErr, plainErr := json.Unmarshal(rest, &quick), json.Unmarshal(data, &plain)
		if diff := cmp.Diff(plain, quick); (quickErr == nil) != (plainErr == nil) || plainErr == nil && diff != "" {
			t.Errorf("%v, %v\n%s", quickErr, plainErr, diff)
		}
	})
}
