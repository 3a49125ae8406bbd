"""From a description to an answer: orders, schedules, top-down search, and the race between them."""
