"""Functions as a first course has them: letters, minterms, don't-cares and tables."""
