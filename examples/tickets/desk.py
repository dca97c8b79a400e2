"""A help desk with room for two open tickets, and a harness that lets barsat learn it."""

import sys

LATE_REPLIES = "--late-replies" in sys.argv  # a bug: the last closed ticket still takes replies


class Desk:
    def __init__(self):
        self.tickets = {}  # for each open ticket, whether it has had a reply
        self.last_closed = None

    def open(self, ticket):
        if len(self.tickets) == 2:
            raise ValueError("the desk is full")
        self.tickets[ticket] = False

    def reply(self, ticket):
        if LATE_REPLIES and ticket == self.last_closed:
            return
        if ticket not in self.tickets:
            raise ValueError("no such ticket")
        self.tickets[ticket] = True

    def close(self, ticket):
        if not self.tickets.get(ticket):
            raise ValueError("only a ticket with a reply can be closed")
        del self.tickets[ticket]
        self.last_closed = ticket


def possible(trace):
    desk = Desk()
    actions = {"open": desk.open, "reply": desk.reply, "close": desk.close}
    for action, ticket in zip(trace[::2], trace[1::2]):
        if action not in actions or ticket.startswith("|") != (action == "open"):
            return False
        try:
            actions[action](ticket.lstrip("|"))
        except ValueError:
            return False
    return len(trace) % 2 == 0


sys.stdin.reconfigure(encoding="utf-8")
for line in sys.stdin:
    trace = line.split()
    print("yes" if trace == ["ε"] or possible(trace) else "no", flush=True)
