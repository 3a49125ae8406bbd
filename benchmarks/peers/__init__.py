"""The same work on other libraries, one process a run."""
