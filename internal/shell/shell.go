// Package shell writes commands for a POSIX shell, in which users' text stays text.
package shell

import "strings"

const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_@%+=:,./-"

// Join quotes each word that needs it, and joins the words with spaces.
func Join(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		// zsh expands a leading equals sign.
		if word == "" || word[0] == '=' || strings.Trim(word, plain) != "" {
			word = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
		quoted[i] = word
	}
	return strings.Join(quoted, " ")
}
