"""The machine that runs postfix programs, and what statements do."""
