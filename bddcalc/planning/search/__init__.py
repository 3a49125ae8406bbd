"""Answers by top-down search, with no diagram: a `formula` goes to `questions`. See docs/architecture/counting.md."""
