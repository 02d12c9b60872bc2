package catalog

import (
	"archive/zip"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"
)

// downloadable is ta01 as if it had no seeds, so that the tests need no public file.
func downloadable(t *testing.T) Benchmark {
	b := mustName(t, "ta01")
	b.timeSeed = 0
	return b
}

func serve(t *testing.T, handler http.HandlerFunc) Source {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return Source{server.URL + "/mirror/", time.Minute}
}

func TestFetchDownloadsOnceAndMendsTheCache(t *testing.T) {
	isolate(t)
	text := generatedText(t, "ta01")
	source := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/mirror/Taillard1993/ta01js.txt" {
			http.NotFound(w, r)
			return
		}
		archive := zip.NewWriter(w)
		entry, _ := archive.Create("ta01.txt")
		fmt.Fprint(entry, "# a comment\n", text)
		_ = archive.Close()
	})
	fetch := func(want Outcome) string {
		t.Helper()
		path, outcome, err := Fetch(t.Context(), downloadable(t), source)
		if stored, _ := os.ReadFile(path); err != nil || outcome != want || string(stored) != text {
			t.Fatalf("got %q, %v and %.20q, want %q", outcome, err, stored, want)
		}
		return path
	}
	fetch(Downloaded)
	save(t, fetch(Cached), text[:100])
	fetch(Downloaded)
}

func TestFailedFetchStoresNothing(t *testing.T) {
	cache := isolate(t)
	answer := func(text string) Source {
		return serve(t, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, text) })
	}
	stalled := serve(t, func(w http.ResponseWriter, r *http.Request) {
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	})
	stalled.Timeout = 50 * time.Millisecond
	for want, source := range map[string]Source{
		"has the fingerprint":         answer(generatedText(t, "ta02")),
		"is not an instance":          answer("<html>Please log in</html>"),
		"answered 404":                serve(t, http.NotFound),
		"within 50ms":                 stalled,
		"if this computer is offline": serve(t, func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }),
	} {
		_, _, err := Fetch(t.Context(), downloadable(t), source)
		if left, _ := os.ReadDir(cache); err == nil || !strings.Contains(err.Error(), want) || len(left) > 0 {
			t.Errorf("got %v and the files %v, want %q", err, left, want)
		}
	}
}
