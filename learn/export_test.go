package learn

// WithinNames lets the tests of testing make a hypothesis that lacks a name.
var WithinNames = withinNames
