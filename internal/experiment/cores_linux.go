package experiment

import "golang.org/x/sys/unix"

// coreIDs follows the process's CPU set, so that shards that a scheduler has bound to
// different cores do not wait for each other.
func coreIDs() []int {
	var set unix.CPUSet
	if unix.SchedGetaffinity(0, &set) != nil {
		return firstCoreIDs()
	}
	var ids []int
	for id, count := 0, set.Count(); len(ids) < count; id++ {
		if set.IsSet(id) {
			ids = append(ids, id)
		}
	}
	return ids
}
