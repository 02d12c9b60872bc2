package grammar

import (
	"encoding/json"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestEditorGrammarKnowsEveryKeyword(t *testing.T) {
	data, err := os.ReadFile("../editors/psys.tmLanguage.json")
	if err != nil {
		t.Fatal(err)
	}
	var editor struct{ Patterns []struct{ Match string } }
	if err := json.Unmarshal(data, &editor); err != nil {
		t.Fatal(err)
	}
	var wordLists []string
	for _, pattern := range editor.Patterns {
		if strings.HasSuffix(pattern.Match, `)\b`) {
			wordLists = append(wordLists, pattern.Match)
		}
	}
	coloured := regexp.MustCompile(strings.Join(wordLists, "|"))
	for _, keyword := range keywords {
		if coloured.FindString(keyword) != keyword {
			t.Errorf("%s is not coloured", keyword)
		}
	}
}
