"""Questions about deferred functions: the plain build against other orders and against search."""
