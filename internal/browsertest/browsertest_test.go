package browsertest

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

// witness keeps the failures that it is given.
type witness struct {
	testing.TB
	failures []string
}

func (w *witness) Errorf(format string, args ...any) {
	w.failures = append(w.failures, fmt.Sprintf(format, args...))
}

func TestEveryKindOfFaultFailsTheTest(t *testing.T) {
	server := httptest.NewServer(http.NotFoundHandler())
	defer server.Close()
	var w witness
	opened := false
	t.Run("page", func(t *testing.T) {
		w.TB = t
		p := Open(&w, []byte(`<!DOCTYPE html><p>one</p><p>two</p>
			<img src="`+server.URL+`/far.png"><img src="near.png">
			<svg><rect width="NaN"/></svg>
			<script>console.error("complaint")</script><script>missing()</script>`))
		opened = true
		if p.Count("p") != 2 || !strings.Contains(p.Text(), "onetwo") {
			t.Errorf("%d paragraphs in %q", p.Count("p"), p.Text())
		}
	})
	if !opened {
		t.SkipNow()
	}
	got := strings.Join(w.failures, "\n")
	for _, want := range []string{"requested " + server.URL + "/far.png", "near.png", "NaN", `logged "complaint"`, "threw"} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
}
