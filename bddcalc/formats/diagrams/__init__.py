"""Other packages' diagrams."""
