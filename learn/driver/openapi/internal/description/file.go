package description

import (
	"bytes"
	"errors"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/barsat/barsat/nf"
)

// These bound all the files of a description together.
const (
	// maxBytes is about twice the size of the largest public descriptions.
	maxBytes = 24 << 20
	// maxMarks keeps the parsed tree under 2 GiB: a mark makes at most three nodes of under 200 bytes.
	maxMarks = 3_000_000
)

// marks are the characters that can start a value, in YAML and so in JSON.
const marks = ",:[{?-"

// maxHops bounds a chain of references, which may be a loop.
const maxHops = 32

// A file is the description, or one that it refers to.
type file struct {
	path    string
	root    node
	indexes map[*yaml.Node]map[string]node
	others  *files
}

// files reads each file once.
type files struct {
	byPath map[string]loaded
	bytes  int
	marks  int
}

type loaded struct {
	*file
	err error
}

func (fs *files) open(path string) (*file, error) {
	l, ok := fs.byPath[path]
	if !ok {
		l.file, l.err = fs.readFile(path)
		fs.byPath[path] = l
	}
	return l.file, l.err
}

func (fs *files) readFile(path string) (*file, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New(path + " is no regular file")
	}
	in, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	return fs.read(in, path)
}

func (fs *files) read(in io.Reader, path string) (*file, error) {
	data, err := io.ReadAll(io.LimitReader(in, int64(maxBytes-fs.bytes+1)))
	if err != nil {
		return nil, err
	}
	if err := fs.count(data, path); err != nil {
		return nil, err
	}
	root, err := parse(data, path)
	if err != nil {
		return nil, err
	}
	f := &file{path: path, indexes: map[*yaml.Node]map[string]node{}, others: fs}
	f.root = node{root, f}
	return f, nil
}

// count adds a file to what has been read, and fails past a limit.
func (fs *files) count(data []byte, path string) error {
	fs.bytes += len(data)
	for _, mark := range []byte(marks) {
		fs.marks += bytes.Count(data, []byte{mark})
	}
	advice := path + " is too large; cut out the paths that are not to be learned"
	switch {
	case fs.bytes > maxBytes:
		return &nf.LimitError{Resource: "bytes in a description", Max: maxBytes, Detail: advice}
	case fs.marks > maxMarks:
		return &nf.LimitError{Resource: "punctuation marks in a description", Max: maxMarks, Detail: advice}
	}
	return nil
}

// resolve follows references.
func (n node) resolve() (node, error) {
	for range maxHops {
		ref := n.get("$ref")
		if ref.text() == "" {
			return n, nil
		}
		var err error
		if n, _, err = ref.follow(); err != nil {
			return node{}, err
		}
	}
	return node{}, n.errorf("the references here form a loop")
}

// follow returns what a reference names. It reads files by a relative path, and nothing else.
func (n node) follow() (target node, name string, err error) {
	ref, err := url.Parse(n.text())
	if err != nil {
		return node{}, "", n.errorf("the reference %q is no URL", n.text())
	}
	if ref.Scheme != "" || ref.Host != "" || strings.HasPrefix(ref.Path, "/") {
		return node{}, "", n.errorf("the reference %q is not followed; save that file, and refer to it by a relative path", n.text())
	}
	f := n.file
	if ref.Path != "" {
		f, err = f.others.open(filepath.Join(filepath.Dir(f.path), filepath.FromSlash(ref.Path)))
		if err != nil {
			return node{}, "", n.errorf("the reference %q cannot be read: %v", n.text(), err)
		}
		name = strings.TrimSuffix(filepath.Base(ref.Path), filepath.Ext(ref.Path))
	}
	target = f.root
	keys := PointerKeys(ref.Fragment)
	for _, key := range keys {
		name = key
		if i, err := strconv.Atoi(key); err == nil && target.is(yaml.SequenceNode) && i >= 0 && i < len(target.raw.Content) {
			target = target.child(target.raw.Content[i])
		} else {
			target = target.get(key)
		}
	}
	if !target.exists() || keys == nil && ref.Fragment != "" {
		return node{}, "", n.errorf("the reference %q names nothing", n.text())
	}
	return target, name, nil
}

// PointerKeys splits a JSON pointer of RFC 6901.
func PointerKeys(pointer string) []string {
	rest, ok := strings.CutPrefix(pointer, "/")
	if !ok {
		return nil
	}
	keys := strings.Split(rest, "/")
	for i, key := range keys {
		keys[i] = strings.ReplaceAll(strings.ReplaceAll(key, "~1", "/"), "~0", "~")
	}
	return keys
}
