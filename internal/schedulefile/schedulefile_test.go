package schedulefile_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"psim/internal/schedulefile"
	"psim/jssp"
	"psim/jssp/layout"
)

func instance(t testing.TB, text string) *jssp.Instance {
	reading, err := layout.Read("shop", strings.NewReader(text), layout.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return reading.Instance
}

const (
	tiny       = "2 3\n0 30 1 20 2 25\n2 40 0 10 1 35\n"
	tinyStarts = "[[0 30 50] [0 40 50]]"
)

var readable = []string{
	`{"format": 1, "makespan": 1, "starts": [[0, 30, 50], [0, 40, 50]]}`,
	`{"format": "other", "starts": [[0.0, 3e1, 50.000], [0, "40", 50]]}`,
	"Plan\n\nStart; Job ;Operation;\n50,0;1;2;\n;;;\n0;0;0\n30;0;1\n50;0;2\n0;1;0\n40;1;1\n",
	"0 1\n0 1\n1 0\n",
	"# from 1\nBest order, makespan 85\n2 3\nM1: 1, 2\nM2: 1, 2\n\nM3: 2, 1",
	"```\n0e0,1e0\n0,1\n1,0\n```\n",
	"0;1,0\n0,0;1\n1;0\n",
}

var refused = map[string]string{
	"":                                     "found no schedule",
	`{"format": 2, "starts": "new"}`:       "has format 2",
	`{"makespan": 85}`:                     `needs the key "starts"`,
	"{\n\"starts\": [[0,":                  "s:2: broken JSON",
	`{"starts": [[0, null]]}`:              "starts[0][1] is not a whole number",
	`{"starts": [[0.5]]}`:                  "starts[0][0] is not a whole number",
	"job,start\n0,0":                       `s:1: the table needs exactly one column "operation"`,
	"job,operation,start\n0,0,0":           "no row for job 0 operation 1",
	"job,operation,start\n0,0,0\n0,0,5":    "s:3: job 0 operation 0 is already on line 2",
	"job,operation,start\n2,0,0":           "s:2: there is no job 2",
	"job,operation,start\n0,3,0":           "s:2: job 0 has no operation 3",
	"job,operation,start\n0,0,":            "s:2: the row has no start",
	"job,operation,start\n0,0,1,200":       "s:2: the row has 4 cells",
	"job;operation;start\n0;0;1.000":       "thousands separator",
	"job,operation,start,end\n0,0,0,31":    "has the end 31, but the instance makes it 30",
	"job,operation,start,machine\n0,0,0,1": "has the machine 1, but the instance makes it 0",
	"0 1\n0 1\n":                           "each of 3 machines, but found 2",
	"0 1\n0\n1 0\n":                        "s:2: the line of machine 1 lacks job 1",
	"0 1\n0 0 1\n1 0\n":                    "s:2: the line of machine 1 has job 0 more often",
	"0 1\n0 x\n1 0\n":                      `s:2: the job "x" is not a whole number`,
	"M2: 1 0\nM0: 0 1\nM1: 0 1\n":          "s:2: machine 0 is out of turn",
	"1 0\n0 1\n0 1\n":                      "the orders form a cycle: machine 2 waits for job 0, whose operation 0 waits for machine 0; machine 0 waits for job 1",
}

func wantStarts(t *testing.T, text string, in *jssp.Instance, want string) {
	t.Helper()
	if starts, err := schedulefile.ReadFrom("s", strings.NewReader(text), in); err != nil || fmt.Sprint(starts) != want {
		t.Errorf("%q: got %v, %v, want %s", text, starts, err, want)
	}
}

func TestRead(t *testing.T) {
	for _, text := range readable {
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
		for _, saved := range []string{text, wide, "\ufeff" + strings.ReplaceAll(text, "\n", "\r")} {
			wantStarts(t, saved, instance(t, tiny), tinyStarts)
		}
	}
}

func TestRefused(t *testing.T) {
	for text, want := range refused {
		if _, err := schedulefile.ReadFrom("s", strings.NewReader(text), instance(t, tiny)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestOrdersWithRevisitsAndAnUnusedMachine(t *testing.T) {
	wantStarts(t, "0 1 0\n0\n", instance(t, "2 3\n0 5 2 1 0 2\n0 4\n"), "[[0 5 9] [5]]")
}

func TestCSVKeepsNamesAsText(t *testing.T) {
	in := instance(t, "job,machine,duration\n=1+1,\"Mill, \"\"big\"\"\",5\n=1+1,@saw,6\n")
	got := string(schedulefile.CSV(in, [][]int64{{0, 7}}))
	const want = `job,operation,machine,start,end,duration,job_name,machine_name
0,0,0,0,5,5,'=1+1,"Mill, ""big"""
0,1,1,7,13,6,'=1+1,'@saw
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	wantStarts(t, got, in, "[[0 7]]")
}

func TestManual(t *testing.T) {
	page, err := os.ReadFile(filepath.Join("..", "..", "docs", "layouts.md"))
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("(?s)```\\w+ schedule\r?\n(.*?)```").FindAllSubmatch(page, -1)
	if len(examples) != 3 {
		t.Errorf("%d examples, want 3", len(examples))
	}
	for _, example := range examples {
		wantStarts(t, string(example[1]), instance(t, tiny), tinyStarts)
	}
}

// FuzzRead checks that no input panics, and that a feasible schedule survives being written.
func FuzzRead(f *testing.F) {
	for _, text := range readable {
		f.Add([]byte(text))
	}
	for text := range refused {
		f.Add([]byte(text))
	}
	in := instance(f, tiny)
	f.Fuzz(func(t *testing.T, data []byte) {
		starts, err := schedulefile.ReadFrom("s", bytes.NewReader(data), in)
		if err != nil {
			return
		}
		if _, err := jssp.Verify(in, starts); err == nil {
			wantStarts(t, string(schedulefile.CSV(in, starts)), in, fmt.Sprint(starts))
		}
	})
}
