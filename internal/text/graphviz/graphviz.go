// Package graphviz runs Graphviz's dot on a picture.
package graphviz

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"

	"github.com/barsat/barsat/internal/limits/child"
)

// Sizes of a layout, in hidden nodes; docs/reference/formats.md has the measurements.
const (
	DefaultMaxLayout = 7_000 // dot takes about a quarter of a minute
	SlowLayout       = 3_000 // it takes a few seconds
)

// ErrMissing says that Graphviz is not installed.
var ErrMissing = errors.New("the program dot is not on PATH; install Graphviz (apt install graphviz, brew install graphviz or winget install graphviz)")

// Render lays out a picture, and writes it in one of dot's formats. It returns dot's warnings.
func Render(ctx context.Context, w io.Writer, picture, format string) (warnings string, err error) {
	var complaint child.Tail
	dot := exec.CommandContext(ctx, "dot", "-T"+format)
	dot.Stdin = strings.NewReader(picture)
	dot.Stdout = w
	dot.Stderr = &complaint
	err = dot.Run()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return "", ErrMissing
	case err != nil && ctx.Err() != nil:
		return "", ctx.Err()
	case err != nil:
		return "", fmt.Errorf("dot failed: %w\n%v", err, &complaint)
	}
	return complaint.String(), nil
}
