// Package rules holds the operators that the rules of a P system are made of.
package rules

// Registry is the set of operators that a spec may name.
type Registry struct{}

// Builtin returns a new registry of psim's own operators.
func Builtin() *Registry { return &Registry{} }
