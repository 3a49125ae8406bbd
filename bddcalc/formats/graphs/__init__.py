"""Edge lists, adjacency lists and DIMACS graphs."""
