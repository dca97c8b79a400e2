version: "2"
linters:
  default: standard
  enable:
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - revive
    - testifylint
    - unconvert
    - unparam
  settings:
    errcheck:
      exclude-functions: # their errors stick, and Flush reports them
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteString
    misspell:
      ignore-rules: [mosquitto]
    testifylint:
      disable: [float-compare, require-error]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
