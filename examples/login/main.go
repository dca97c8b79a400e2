// Login is a small HTTP service with a bug, for barsat to find.
// docs/guide/programs.md walks through it.
//
// login.toml says how to talk to it, and login.rules what it promises. From the
// repository's root, these find the bug, repeat it with curl, and write a report:
//
//	go build -o login ./examples/login
//	barsat check --driver examples/login/login.toml --rules examples/login/login.rules --script bug.sh
//	sh bug.sh
//	barsat learn --driver examples/login/login.toml -o login.ra
//	barsat report login.ra --rules examples/login/login.rules -o login.html
package main

import (
	"crypto/rand"
	"encoding/json"
	"flag"
	"log"
	"net/http"
	"strings"
	"sync"
)

const maxSessions = 1

var (
	port  = flag.String("port", "8080", "the port to listen on, on loopback")
	fixed = flag.Bool("fixed", false, "mend the bug")
)

type tokenBody struct {
	Token string `json:"token"`
}

type service struct {
	mu       sync.Mutex
	sessions map[string]bool
	checked  string // the token that was last found valid, to save looking it up
}

func (s *service) login(w http.ResponseWriter, _ *http.Request) {
	if len(s.sessions) == maxSessions {
		http.Error(w, "too many sessions", http.StatusTooManyRequests)
		return
	}
	token := rand.Text()
	s.sessions[token] = true
	w.WriteHeader(http.StatusCreated)
	_ = json.NewEncoder(w).Encode(tokenBody{token}) // it fails only if the client has gone
}

func (s *service) me(w http.ResponseWriter, r *http.Request) {
	token := strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")
	if token == "" || token != s.checked && !s.sessions[token] {
		http.Error(w, "log in first", http.StatusUnauthorized)
		return
	}
	s.checked = token
	w.WriteHeader(http.StatusNoContent)
}

func (s *service) logout(w http.ResponseWriter, r *http.Request) {
	var body tokenBody
	if err := json.NewDecoder(r.Body).Decode(&body); err != nil || !s.sessions[body.Token] {
		http.Error(w, "no such session", http.StatusUnauthorized)
		return
	}
	delete(s.sessions, body.Token)
	if *fixed { // without this, the last token to be checked outlives its session
		s.checked = ""
	}
	w.WriteHeader(http.StatusNoContent)
}

func (s *service) reset(http.ResponseWriter, *http.Request) {
	clear(s.sessions)
	s.checked = ""
}

func main() {
	flag.Parse()
	s := &service{sessions: map[string]bool{}}
	routes := http.NewServeMux()
	routes.HandleFunc("POST /login", s.login)
	routes.HandleFunc("GET /me", s.me)
	routes.HandleFunc("POST /logout", s.logout)
	routes.HandleFunc("DELETE /sessions", s.reset)
	oneAtATime := func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		defer s.mu.Unlock()
		routes.ServeHTTP(w, r)
	}
	log.Fatal(http.ListenAndServe("127.0.0.1:"+*port, http.HandlerFunc(oneAtATime)))
}
