// Command psim runs tissue-like P systems on job shop instances.
package main

import (
	"psim/cli"
	"psim/rules"
)

func main() {
	cli.Main(rules.Builtin())
}
