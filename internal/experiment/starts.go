package experiment

import (
	"bytes"
	"slices"
)

// cutStarts takes the start times out of a run file as [Folder.EncodeRun] writes it.
// They are most of a large run, and encoding/json reads them ten times as slowly. A
// file in any other shape comes back whole, with nil starts.
func cutStarts(data []byte) (starts [][]int64, rest []byte) {
	const longestNumber = 18 // digits that cannot overflow
	before, text, found := bytes.Cut(data, []byte(`,"starts":[[`))
	if !found {
		return nil, data
	}
	times := make([]int64, 0, bytes.Count(text, []byte(",")))
	for at, jobStart := 0, 0; ; {
		first, time := at, int64(0)
		for ; at < len(text) && '0' <= text[at] && text[at] <= '9'; at++ {
			time = 10*time + int64(text[at]-'0')
		}
		if digits := at - first; digits == 0 || digits > longestNumber || digits > 1 && text[first] == '0' || at+3 > len(text) {
			return nil, data
		}
		times = append(times, time)
		if text[at] == ',' {
			at++
			continue
		}
		starts, jobStart = append(starts, slices.Clip(times[jobStart:])), len(times)
		switch string(text[at : at+3]) {
		case "],[":
			at += 3
		case "]],":
			return starts, slices.Concat(before, text[at+2:])
		default:
			return nil, data
		}
	}
}
