package web

import (
	"compress/gzip"
	"compress/zlib"
	"fmt"
	"io"
	"mime"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/barsat/barsat/internal/text/source"
)

// readBody returns a body as text. The limit holds before and after each decoding.
func readBody(response *http.Response, most int) (string, error) {
	body, err := readAtMost(response.Body, most)
	if err != nil || body == "" {
		return "", err
	}
	// The codings are listed in the order in which they were applied (RFC 9110, 8.4).
	codings := strings.Split(strings.Join(response.Header.Values("Content-Encoding"), ","), ",")
	for _, coding := range slices.Backward(codings) {
		decoded, err := decoder(strings.ToLower(strings.TrimSpace(coding)), strings.NewReader(body))
		if err != nil {
			return "", err
		}
		if body, err = readAtMost(decoded, most); err != nil {
			return "", err
		}
	}
	return inUTF8(body, response.Header.Get("Content-Type")), nil
}

func decoder(coding string, r io.Reader) (io.Reader, error) {
	switch coding {
	case "gzip", "x-gzip":
		return gzip.NewReader(r)
	case "deflate":
		return zlib.NewReader(r)
	case "br", "zstd", "compress", "x-compress":
		return nil, fmt.Errorf(`its Content-Encoding is %s, and barsat reads only gzip and deflate; set the header Accept-Encoding = "gzip"`, coding)
	}
	return r, nil // some services write "none", or a charset
}

// inUTF8 decodes a body by its byte order mark, or else by the charset that it names. Where
// that would lose a byte, the body stays as it is, so that replies that differ stay different.
func inUTF8(body, contentType string) string {
	_, parameters, _ := mime.ParseMediaType(contentType) // with a bad one there is no charset
	decoder, err := source.Charset(parameters["charset"])
	if err != nil {
		decoder = transform.Nop
	}
	text, _, err := transform.String(unicode.BOMOverride(decoder), body)
	if err != nil || strings.ContainsRune(text, utf8.RuneError) {
		return body
	}
	return text
}
