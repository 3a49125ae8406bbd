"""Searches and builders behind the graph, cover, latin-square and tour built-ins."""
