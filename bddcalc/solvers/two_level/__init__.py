"""Two-level logic: primes, and covers with few terms."""
