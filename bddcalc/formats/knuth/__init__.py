"""The node lists and the command scripts of Knuth's programs BDD14 and BDD15."""
