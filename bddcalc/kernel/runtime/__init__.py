"""Memory, limits, threads and events: what all compiled code runs on."""
