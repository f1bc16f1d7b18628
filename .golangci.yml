version: "2"
linters:
  default: standard
  enable: [bodyclose, errorlint, gocritic, gocyclo, misspell, nilerr, revive, rowserrcheck, unconvert, usestdlibvars]
  settings:
    gocyclo:
      min-complexity: 25
  exclusions:
    generated: strict
    presets: [std-error-handling]
formatters:
  enable: [gofmt, goimports]
run:
  allow-parallel-runners: true
