"""Numbers that depend on variables, and conditions on them."""
