"""A module per group of built-ins."""
