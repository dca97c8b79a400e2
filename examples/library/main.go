// Library is a service that lends books, as openapi.yaml describes. It has a bug:
// returning an old loan again frees the book, though someone else may have it by then.
package main

import (
	"encoding/json"
	"flag"
	"log"
	"net/http"
	"strconv"
	"sync"
	"time"
)

type library struct {
	sync.Mutex
	lent         map[int]bool // by book
	bookOf       map[int]int  // by loan
	books, loans int          // the last ids
}

func (l *library) addBook(*http.Request) (int, any) {
	l.books++
	l.lent[l.books] = false
	return http.StatusCreated, map[string]any{"id": l.books}
}

// refusal returns the status for a book that is unknown or on loan, and otherwise 0.
func (l *library) refusal(book int) int {
	switch lent, known := l.lent[book]; {
	case !known:
		return http.StatusNotFound
	case lent:
		return http.StatusConflict
	}
	return 0
}

func (l *library) removeBook(r *http.Request) (int, any) {
	book, _ := strconv.Atoi(r.PathValue("id"))
	if status := l.refusal(book); status != 0 {
		return status, nil
	}
	delete(l.lent, book)
	return http.StatusNoContent, nil
}

func (l *library) lend(r *http.Request) (int, any) {
	var loan struct{ BookID, Days int }
	if json.NewDecoder(r.Body).Decode(&loan) != nil || loan.Days < 7 {
		return http.StatusBadRequest, nil
	}
	if status := l.refusal(loan.BookID); status != 0 {
		return status, nil
	}
	l.loans++
	l.bookOf[l.loans] = loan.BookID
	l.lent[loan.BookID] = true
	return http.StatusCreated, map[string]any{"id": l.loans, "bookId": loan.BookID, "due": time.Now().AddDate(0, 0, loan.Days)}
}

func (l *library) giveBack(r *http.Request) (int, any) {
	loan, _ := strconv.Atoi(r.PathValue("id"))
	book, known := l.bookOf[loan]
	if !known {
		return http.StatusNotFound, nil
	}
	if l.lent[book] {
		l.lent[book] = false
	}
	return http.StatusNoContent, nil
}

func (l *library) handle(pattern string, answer func(*http.Request) (status int, body any)) {
	http.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
		l.Lock()
		defer l.Unlock()
		status, body := answer(r)
		w.WriteHeader(status)
		if body != nil {
			_ = json.NewEncoder(w).Encode(body) // the client has gone
		}
	})
}

func main() {
	port := flag.String("port", "8080", "the port on 127.0.0.1")
	flag.Parse()
	l := &library{lent: map[int]bool{}, bookOf: map[int]int{}}
	l.handle("POST /books", l.addBook)
	l.handle("DELETE /books/{id}", l.removeBook)
	l.handle("POST /loans", l.lend)
	l.handle("POST /loans/{id}/return", l.giveBack)
	log.Fatal(http.ListenAndServe("127.0.0.1:"+*port, nil))
}
