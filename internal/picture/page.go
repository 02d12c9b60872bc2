package picture

import (
	_ "embed"
	"fmt"
	"html/template"
)

//go:embed page.css
var pageStyle string

// Page frames a body as one HTML file that needs nothing else. Its policy lets it
// run no script and load nothing, whatever the body holds. page.css lists the
// classes that a body can use.
func Page(title string, body template.HTML) []byte {
	return fmt.Appendf(nil, `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>%s</title>
<style>
%s</style>
</head>
<body>
<main>
%s
</main>
</body>
</html>
`, escape(title), pageStyle, body)
}

// Inline lets a template embed a chart of this package. Put it in a figure element.
func Inline(svg []byte) template.HTML { return template.HTML(svg) }
