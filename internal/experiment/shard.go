package experiment

import (
	"fmt"
	"strconv"
	"strings"
)

// Shard is part Index of Count, from 1. The zero Shard is the whole plan.
type Shard struct{ Index, Count int }

// ParseShard reads "i/n".
func ParseShard(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(i)
	count, countErr := strconv.Atoi(n)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return Shard{}, fmt.Errorf("a shard is i/n with i from 1 to n, such as 2/8, not %q", text)
	}
	return Shard{Index: index, Count: count}, nil
}

// ShardOf is the shard, of count, that owns a task. Tasks are dealt in turn, seeds
// first, so that each shard gets its share of the slow instances. What is already
// done plays no part, so shards agree whenever they start.
func (p *Plan) ShardOf(task Task, count int) int {
	position := (task.Variant*len(p.Instances)+task.Instance)*p.Seeds + int(task.Seed) - 1
	return position%count + 1
}

func (s Shard) owns(plan *Plan, task Task) bool {
	return s.Count == 0 || plan.ShardOf(task, s.Count) == s.Index
}
