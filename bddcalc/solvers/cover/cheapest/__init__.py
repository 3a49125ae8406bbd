"""The cheapest solutions of a cover problem, by branch and bound."""
