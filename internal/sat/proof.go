package sat

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/barsat/barsat/internal/limits/quota"
	"github.com/barsat/barsat/internal/sat/cnf"
	"github.com/barsat/barsat/nf"
)

// ProofWord stands in a command for the file to which it writes its proof.
const ProofWord = "{proof}"

// A proof from gini may take one MiB for each clausesPerProofMiB of the limit on clauses. By
// default that is 500 MiB, which gini fills in a few minutes, and a checker reads in as many.
const clausesPerProofMiB = 40_000

// Prove is like [Search], or [Solve] with a command, but if f is unsatisfiable, it also
// writes a refutation as text DRAT. In any other case, what it has written is no proof.
func Prove(m *quota.Meter, f cnf.Formula, o Options, w io.Writer) (cnf.Model, error) {
	if o.Command != "" {
		return proveByCommand(m.Context(), o.Command, f, w)
	}
	mebibytes := max(1, cmp.Or(o.MaxClauses, cnf.DefaultMaxClauses)/clausesPerProofMiB)
	p := &proofWriter{w: bufio.NewWriter(w), mebibytes: mebibytes}
	model, err := simplifyAndSearch(m, f, o, p)
	if model != nil || err != nil {
		return model, err
	}
	return nil, cmp.Or(p.Add(nil), p.w.Flush())
}

// A proofWriter writes the lines of a proof. With a nil one, nothing is written.
type proofWriter struct {
	w         *bufio.Writer
	written   int64
	mebibytes int
}

// Add writes a lemma.
func (p *proofWriter) Add(clause []cnf.Lit) error { return p.write("", clause) }

// forget tells the checker that no later lemma needs a clause.
func (p *proofWriter) forget(clause []cnf.Lit) error { return p.write("d ", clause) }

func (p *proofWriter) write(prefix string, clause []cnf.Lit) error {
	if p == nil {
		return nil
	}
	line := cnf.AppendClause(append(p.w.AvailableBuffer(), prefix...), clause)
	p.written += int64(len(line))
	if p.written>>20 >= int64(p.mebibytes) {
		return &nf.LimitError{Resource: "MiB of proof", Max: p.mebibytes, Detail: "it grows with the limit on clauses"}
	}
	_, err := p.w.Write(line)
	return err
}

func proveByCommand(ctx context.Context, command string, f cnf.Formula, w io.Writer) (cnf.Model, error) {
	if !strings.Contains(command, ProofWord) {
		return nil, errors.New("it has no " + ProofWord + ", which stands for the file to write a proof to")
	}
	folder, err := os.MkdirTemp("", "barsat-")
	if err != nil {
		return nil, err
	}
	remove := func() { os.RemoveAll(folder) }
	defer remove()
	defer context.AfterFunc(ctx, remove)() // the process may exit before the command has been waited for
	path := filepath.Join(folder, "proof.drat")
	if model, err := runCommand(ctx, command, f, path); model != nil || err != nil {
		return model, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.New("it wrote no proof to " + ProofWord)
	}
	defer file.Close()
	if _, err := io.Copy(textOnly{w}, file); err != nil {
		return nil, err
	}
	// CaDiCaL leaves out the empty clause where propagation finds it, but some checkers insist on one.
	_, err = w.Write(cnf.AppendClause(nil, nil))
	return nil, err
}

// textOnly refuses binary DRAT, in which each clause ends with a zero byte.
type textOnly struct{ io.Writer }

func (t textOnly) Write(p []byte) (int, error) {
	if bytes.IndexByte(p, 0) >= 0 {
		return 0, errors.New("its proof is binary; ask it for text, as CaDiCaL's --no-binary does")
	}
	return t.Writer.Write(p)
}
