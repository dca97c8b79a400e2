// Package overwrite knows which files a result must not replace: an input, a program,
// and a finished model of which there is no copy.
package overwrite

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/barsat/barsat/automata/format"
)

// SameFile reports whether two paths name one regular file, in any way.
func SameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && first.Mode().IsRegular() && os.SameFile(first, second)
}

// SamePath is [SameFile] for files that need not exist yet.
func SamePath(a, b string) bool {
	folderA, errA := os.Stat(filepath.Dir(a))
	folderB, errB := os.Stat(filepath.Dir(b))
	sameFolder := errA == nil && errB == nil && os.SameFile(folderA, folderB)
	return sameFolder && filepath.Base(a) == filepath.Base(b) || SameFile(a, b)
}

// InCommand reports whether a word of a shell command names the file, unless that is named like a model.
func InCommand(path, command string) bool {
	if format.ByExtension(path) != format.Detect {
		return false
	}
	words := strings.FieldsFunc(command, func(r rune) bool { return strings.ContainsRune(" \t\n;&|<()'\"", r) })
	return slices.ContainsFunc(words, func(word string) bool { return SameFile(word, path) })
}

// programHeaders start a script, and an ELF, Mach-O, WebAssembly or Windows binary.
var programHeaders = []string{"#!", "\x7fELF", "\xcf\xfa\xed\xfe", "\xce\xfa\xed\xfe", "\xca\xfe\xba\xbe", "\x00asm", "MZ\x90", "MZx"}

var programExtensions = []string{
	".awk", ".bash", ".bat", ".c", ".cc", ".cjs", ".cmd", ".cpp", ".cs", ".exe", ".fish", ".go", ".hs", ".jar", ".java", ".jl", ".js",
	".kt", ".lua", ".mjs", ".ml", ".php", ".pl", ".ps1", ".py", ".r", ".rb", ".rs", ".scala", ".sh", ".swift", ".tcl", ".ts", ".zsh",
}

// IsProgram knows a program by its extension, its first bytes or its mode. Some file
// systems make every file executable, so the mode does not count against an automaton.
func IsProgram(path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	path, err = filepath.EvalSymlinks(path)
	if err != nil {
		return false
	}
	const executable = 0o111
	extension := strings.ToLower(filepath.Ext(path))
	if slices.Contains(programExtensions, extension) || hasProgramHeader(path) {
		return true
	}
	if extension != "" || info.Mode()&executable == 0 {
		return false
	}
	_, err = format.ReadFile(path, format.Options{Registers: true})
	return err != nil
}

func hasProgramHeader(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	const longestHeader = 4
	start, _ := io.ReadAll(io.LimitReader(f, longestHeader)) // what cannot be read has no header
	return slices.ContainsFunc(programHeaders, func(header string) bool { return strings.HasPrefix(string(start), header) })
}
