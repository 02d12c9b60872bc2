version: "2"
linters:
  default: standard
  enable: [errorlint, misspell, unconvert, unparam, nolintlint]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
