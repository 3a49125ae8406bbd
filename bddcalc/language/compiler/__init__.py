"""A syntax tree into a postfix program."""
