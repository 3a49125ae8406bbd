"""Sessions, and what runs them: the command line, its commands and the prompt."""
