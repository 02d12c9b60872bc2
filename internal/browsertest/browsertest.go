// Package browsertest opens pages in headless Chromium, to test that they stand
// alone. The browser is $PSIM_CHROMIUM, or else is looked for on the PATH.
package browsertest

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// Page is a loaded page. It closes when its test ends.
type Page struct {
	t   testing.TB
	ctx context.Context
	url string

	mu     sync.Mutex
	faults []string
}

// Open loads an HTML document from a file. The test fails if the page logs an error
// or a warning, throws, opens a dialog or requests anything. It is skipped if there
// is no browser.
func Open(t testing.TB, html []byte) *Page {
	t.Helper()
	browser := findBrowser()
	if browser == "" {
		t.Skip("Chromium is not installed")
	}
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, html, 0o600); err != nil {
		t.Fatal(err)
	}
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	p := &Page{t: t, url: address.String()}

	ctx, stopClock := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options(browser)...)
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(p.watch))
	p.ctx = ctx
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		stopClock()
		p.mu.Lock()
		defer p.mu.Unlock()
		for _, fault := range p.faults {
			t.Errorf("the page %s", fault)
		}
	})
	if err := chromedp.Do(ctx, chromedp.Navigate(p.url)); err != nil {
		t.Fatalf("loading the page: %v", err)
	}
	// Fonts and backgrounds are requested only once the page is laid out.
	Eval[float64](p, "document.documentElement.offsetHeight")
	return p
}

func findBrowser() string {
	if path := os.Getenv("PSIM_CHROMIUM"); path != "" {
		return path
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

func options(browser string) []chromedp.ExecAllocatorOption {
	return append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(browser),
		chromedp.WindowSize(1300, 900),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		// A request is still reported, but reaches no host.
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
		// Chromium refuses to start its sandbox as root.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	)
}

func (p *Page) watch(event any) {
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		own := e.Type == network.ResourceTypeDocument && strings.HasSuffix(e.Request.URL, "/page.html") && strings.HasPrefix(e.Request.URL, "file:")
		if !own && !strings.HasPrefix(e.Request.URL, "data:") {
			p.fault("requested %s", e.Request.URL)
		}
	case *network.EventWebSocketCreated:
		p.fault("requested %s", e.URL)
	case *runtime.EventExceptionThrown:
		p.fault("threw %v", e.ExceptionDetails)
	case *runtime.EventConsoleAPICalled:
		if e.Type == "error" || e.Type == "warning" || e.Type == "assert" {
			var values []string
			for _, arg := range e.Args {
				values = append(values, string(arg.Value))
			}
			p.fault("logged %s", strings.Join(values, " "))
		}
	case *log.EventEntryAdded:
		if e.Entry.Level == "error" || e.Entry.Level == "warning" {
			p.fault("logged %s", e.Entry.Text)
		}
	case *page.EventJavascriptDialogOpening:
		p.fault("opened the dialog %q", e.Message)
	}
}

func (p *Page) fault(format string, args ...any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.faults = append(p.faults, fmt.Sprintf(format, args...))
}

// Eval is the value of a JavaScript expression in the page.
func Eval[T any](p *Page, expression string) T {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](expression))
	if err != nil {
		p.t.Fatalf("evaluating %s: %v", expression, err)
	}
	return value
}

// Text is the text of the page's body, hidden parts and tooltips included.
func (p *Page) Text() string {
	p.t.Helper()
	return Eval[string](p, "document.body.textContent")
}

// Count is the number of elements that match a CSS selector.
func (p *Page) Count(selector string) int {
	p.t.Helper()
	return Eval[int](p, fmt.Sprintf("document.querySelectorAll(%q).length", selector))
}

// Screenshot is the whole page as a PNG.
func (p *Page) Screenshot() []byte {
	p.t.Helper()
	png, err := chromedp.Run(p.ctx, chromedp.FullScreenshot(100))
	if err != nil {
		p.t.Fatalf("taking a screenshot: %v", err)
	}
	return png
}
