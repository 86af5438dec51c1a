"""The dealer's side of ACPC sockets: connections, remote seats and client processes."""
