package driver

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/barsat/barsat/learn/driver/internal/document"
	"github.com/barsat/barsat/learn/driver/internal/stream"
	"github.com/barsat/barsat/learn/driver/internal/template"
)

// socketFile starts the address of a socket file.
const socketFile = "unix:"

// An address is the one place that barsat connects to.
type address struct {
	stream.Socket          // with no TLS, whose files a server may yet write
	tls           *tlsSpec // nil for none
}

func (a *address) String() string { return a.Address }

// host returns the name that its certificate should have.
func (a *address) host() string {
	if a.Network == "unix" {
		return "localhost"
	}
	host, _, _ := net.SplitHostPort(a.Address) // it was read before
	return host
}

// A tlsSpec is the table tls.
type tlsSpec struct {
	ca, cert, key tlsFile
	name          string
}

// A tlsFile is a file in PEM. Its zero value stands for none.
type tlsFile struct {
	at   *document.Value
	path string
}

// location reads a URL or an address. Any secret in it must be set, or it cannot be checked.
func (r *specReader) location(v *document.Value) string {
	t := template.Split(strings.TrimSpace(r.string(v)), isFixed)
	return t.Join(func(i int) string {
		hole := t.Holes[i]
		if isSecret(hole) && os.Getenv(hole.Label) == "" {
			r.fail(unsetSecret(v, hole))
		}
		value := r.fixedValue(v, hole)
		// A slash in a password would end the host there, and so lead to another.
		rest, _, _ := strings.Cut(strings.Join(t.Literals[i+1:], ""), "/")
		if isUserinfo := strings.Contains(rest, "@"); isUserinfo {
			return url.User(value).String()
		}
		return value
	})
}

// inDir returns a path as the driver's commands see it.
func (r *specReader) inDir(path string) string {
	if filepath.IsAbs(path) || strings.HasPrefix(path, "@") { // Linux's name of a socket with no file
		return path
	}
	return filepath.Join(r.dir, path)
}

func (r *specReader) readAddress(v *document.Value, written string) *address {
	a := &address{Socket: stream.Socket{Network: "tcp", Address: written}, tls: r.readTLS()}
	if path, isFile := strings.CutPrefix(written, socketFile); isFile && path != "" {
		a.Socket = stream.Socket{Network: "unix", Address: r.inDir(path)}
		return a
	}
	host, port, err := net.SplitHostPort(written)
	if number, _ := strconv.ParseUint(port, 10, 16); err != nil || host == "" || strings.Contains(host, "/") || strconv.Itoa(int(number)) != port {
		r.fail(v.Errorf(`%s must have a host and a port up to 65535, such as "127.0.0.1:6379", or be a socket file, "unix:PATH"`, v.Key))
	}
	return a
}

func (r *specReader) readTLS() *tlsSpec {
	v := r.top["tls"]
	if v == nil || v.IsBool() && !r.bool(v) {
		return nil
	}
	if v.IsBool() {
		return &tlsSpec{}
	}
	if !v.IsTable() {
		r.fail(v.Errorf(`tls must be true, or a table such as { ca = "cert.pem" }`))
	}
	fields := r.fields(v, "ca", "cert", "key", "name")
	file := func(v *document.Value) tlsFile {
		if v == nil {
			return tlsFile{}
		}
		return tlsFile{v, r.inDir(r.withJob(v, asItIs))}
	}
	t := &tlsSpec{ca: file(fields["ca"]), cert: file(fields["cert"]), key: file(fields["key"]), name: r.withJob(fields["name"], asItIs)}
	if t.key.at != nil && t.cert.at == nil {
		r.fail(t.key.at.KeyErrorf(`key needs its certificate; add cert = "FILE"`))
	}
	if t.key.at == nil {
		t.key = t.cert // one file may hold both
	}
	return t
}

// config reads the files. It returns nil for a nil spec.
func (t *tlsSpec) config() (*tls.Config, error) {
	if t == nil {
		return nil, nil
	}
	config := &tls.Config{ServerName: t.name}
	if t.ca.at != nil {
		pem, err := os.ReadFile(t.ca.path)
		if err != nil {
			return nil, t.ca.at.Errorf("cannot read ca: %v", err)
		}
		config.RootCAs = x509.NewCertPool()
		if !config.RootCAs.AppendCertsFromPEM(pem) {
			return nil, t.ca.at.Errorf("%s holds no certificate; give a file in PEM, which has a line BEGIN CERTIFICATE", t.ca.path)
		}
	}
	if t.cert.at != nil {
		pair, err := tls.LoadX509KeyPair(t.cert.path, t.key.path)
		if err != nil {
			return nil, t.cert.at.Errorf("cannot read cert and key: %v; give both as files in PEM", err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	return config, nil
}

// unreachable words the error of a connection, with the fix where that is known.
func (s *spec) unreachable(err error) *Error {
	var fix string
	operation, isOfSocket := errors.AsType[*net.OpError](err)
	switch {
	case errors.As(err, new(x509.UnknownAuthorityError)):
		fix = `; to trust its certificate, set tls = { ca = "FILE" }`
	case errors.As(err, new(x509.HostnameError)):
		fix = `; set tls = { name = "HOST" } to a name that its certificate has`
	case errors.As(err, new(tls.RecordHeaderError)):
		fix = "; it does not speak TLS there"
	case isOfSocket && operation.Op == "remote error":
		fix = `; if it wants a certificate of its clients, set tls = { cert = "FILE", key = "FILE" }`
	case isOfSocket && operation.Op == "dial" && s.server == nil:
		fix = `; see that it runs, or have it started with server = "COMMAND"`
	}
	return &Error{Cause: fmt.Sprintf("gave no answer (%v)%s", err, fix)}
}
