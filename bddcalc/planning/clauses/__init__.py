"""From clauses to a diagram: simplification, orders and schedules. Variables count from 1, and -k negates k."""
