"""Text into a syntax tree."""
