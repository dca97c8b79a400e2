// Package trace reads logs as events, and checks them against a model.
//
// A [Reader] turns each record of a log into an [Event] by a template, such as
// {op}({key}) / {result}. A log may interleave many traces, which are told apart
// by a field. A [Monitor] follows all of them at once through a [Model]: a machine,
// an acceptor, a bar automaton, or patterns that must never occur. It reports the
// first [Fault] of each, or all of them, which [Groups] counts by kind.
//
// Both work as the log arrives, in memory that grows with the traces and not with
// their length. With [ReaderOptions.Idle] or [ReaderOptions.End] traces end, and memory
// stays flat on a log that never does.
package trace
