"""What operators, names, indices and calls mean for each kind of value."""
