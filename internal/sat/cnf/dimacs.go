package cnf

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strconv"
)

// A Commented formula says what its variables mean.
type Commented interface {
	Formula
	// WriteComments writes whole lines that each start with "c ".
	WriteComments(ctx context.Context, w io.Writer) error
}

// WriteDIMACS writes f in the DIMACS CNF format, after its comments if it is [Commented].
func WriteDIMACS(ctx context.Context, w io.Writer, f Formula) error {
	out := dimacs{bufio.NewWriterSize(w, 1<<16)}
	if commented, ok := f.(Commented); ok {
		if err := commented.WriteComments(ctx, out); err != nil {
			return err
		}
	}
	variables, clauses := f.Size()
	fmt.Fprintf(out, "p cnf %d %d\n", variables, clauses)
	if err := f.Emit(ctx, out); err != nil {
		return err
	}
	return out.Flush()
}

type dimacs struct{ *bufio.Writer }

func (d dimacs) Add(clause []Lit) error {
	_, err := d.Write(AppendClause(d.AvailableBuffer(), clause))
	return err
}

// AppendClause appends a clause as a line of DIMACS.
func AppendClause(line []byte, clause []Lit) []byte {
	for _, l := range clause {
		line = append(strconv.AppendInt(line, int64(l), 10), ' ')
	}
	return append(line, "0\n"...)
}
