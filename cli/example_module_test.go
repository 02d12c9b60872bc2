package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestOperatorOfOnesOwn builds the example module, which can reach only what psim exports.
func TestOperatorOfOnesOwn(t *testing.T) {
	needShell(t)
	dir := t.TempDir()
	build := exec.Command("go", "build", "-o", filepath.Join(dir, "mypsim"), ".")
	build.Dir = "../examples/operator"
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	if err := os.CopyFS(filepath.Join(dir, "example"), os.DirFS(build.Dir)); err != nil {
		t.Fatal(err)
	}
	for _, step := range [][2]string{
		{"./mypsim rules", "hill_climb(tries: 100)"},
		{"./mypsim check example/climb.psys", "climb: hill_climb(tries: tries)"},
		{"./mypsim run example/climb.psys ta01 --json", `"name":"climb","fired":1,"evaluations":4000`},
		{"./mypsim bench --spec example/climb.psys --set tries=5,50 --instance ta01 --seeds 2 --out exp && ./mypsim report exp --format csv", "tries=50"},
		{"! psim check example/climb.psys", "unknown operator hill_climb"},
	} {
		if output, err := shell(dir, step[0]); err != nil || !strings.Contains(output, step[1]) {
			t.Errorf("%s: %v, want %q in\n%s", step[0], err, step[1], output)
		}
	}
}

func TestManualShowsTheExampleOperator(t *testing.T) {
	source, err := os.ReadFile("../examples/operator/main.go")
	page, pageErr := os.ReadFile("../docs/extending.md")
	if err != nil || pageErr != nil || !strings.Contains(string(page), string(source)) {
		t.Errorf("docs/extending.md should hold examples/operator/main.go: %v, %v", err, pageErr)
	}
}
