package schedulefile

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"psim/internal/result"
)

func readJSON(text string) ([][]int64, error) {
	var file struct {
		Format json.RawMessage
		Starts [][]json.Number
	}
	err := json.Unmarshal([]byte(text), &file)
	// Another program's "format" may be any value, and only a number is a version.
	if version, notNumber := whole(string(file.Format)); notNumber == nil && version > result.Format {
		return nil, fmt.Errorf("the file has format %d, and this psim reads format %d: use a newer psim", version, result.Format)
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, errorAt(1+strings.Count(text[:syntax.Offset], "\n"), "broken JSON: %v", err)
	}
	if err != nil || file.Starts == nil {
		return nil, errors.New(`the JSON needs the key "starts", with a list of start times for each job`)
	}
	starts := make([][]int64, len(file.Starts))
	for j, row := range file.Starts {
		starts[j] = make([]int64, len(row))
		for k, start := range row {
			// In JSON a point is always a decimal point.
			if starts[j][k], err = whole(strings.TrimSuffix(string(start), ".000")); err != nil {
				return nil, fmt.Errorf("starts[%d][%d] is not a whole number", j, k)
			}
		}
	}
	return starts, nil
}
