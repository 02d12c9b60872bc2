package shell

import (
	"os/exec"
	"strings"
	"testing"
)

func TestAShellReadsBackTheSameWords(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	words := []string{"plain", "", "a b", "it's", "$(x)", "`x`", "<script>", "=1+1", "a_b%", "*", "~", "a\nb", `\"`, "#", "a;b"}
	got, err := exec.Command("sh", "-c", Join(append([]string{"printf", "%s|"}, words...)...)).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(got) != want {
		t.Errorf("got %q, %v", got, err)
	}
}
