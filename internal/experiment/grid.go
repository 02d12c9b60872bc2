package experiment

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

// Grid is the values to try for each of some params, in the order they were given.
type Grid []Axis

// Axis is one param of a [Grid].
type Axis struct {
	Name   string
	Values []string
}

// ParseGrid reads settings such as "K=2,4,8". A comma inside double quotes belongs to
// its value, and a name given twice gets the values of both.
func ParseGrid(settings []string) (Grid, error) {
	var grid Grid
	for _, setting := range settings {
		name, list, ok := strings.Cut(setting, "=")
		if name = strings.TrimSpace(name); !ok || name == "" {
			return nil, fmt.Errorf("--set takes name=value or name=value,value, not %q", setting)
		}
		if !utf8.ValidString(setting) {
			return nil, fmt.Errorf("--set %q is not UTF-8", setting)
		}
		i := slices.IndexFunc(grid, func(axis Axis) bool { return axis.Name == name })
		if i < 0 {
			i, grid = len(grid), append(grid, Axis{Name: name})
		}
		for _, value := range splitValues(list) {
			if value = strings.TrimSpace(value); value == "" {
				return nil, fmt.Errorf("--set %s has an empty value", setting)
			}
			if !slices.Contains(grid[i].Values, value) {
				grid[i].Values = append(grid[i].Values, value)
			}
		}
	}
	return grid, nil
}

func splitValues(list string) []string {
	var values []string
	start, quoted := 0, false
	for i, c := range list {
		if c == '"' {
			quoted = !quoted
		} else if c == ',' && !quoted {
			values, start = append(values, list[start:i]), i+1
		}
	}
	return append(values, list[start:])
}

// variants crosses the axes that name one of the spec's params.
func (g Grid) variants(spec string, params []string) ([]Variant, error) {
	variants := []Variant{{Spec: spec}}
	for _, axis := range g {
		if !slices.Contains(params, axis.Name) {
			continue
		}
		if len(variants)*len(axis.Values) > MaxRuns {
			return nil, fmt.Errorf("the grid of --set values for %s alone passes the limit of 1,000,000 runs", spec)
		}
		var crossed []Variant
		for _, v := range variants {
			for _, value := range axis.Values {
				set := map[string]string{axis.Name: value}
				maps.Copy(set, v.Set)
				crossed = append(crossed, Variant{Spec: spec, Set: set})
			}
		}
		variants = crossed
	}
	return variants, nil
}
