"""Values whose diagrams are put off: what they remember, when an operation is put off, and how it is done later."""
