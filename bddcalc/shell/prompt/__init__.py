"""The interactive prompt: `dialogue` gives an entry its meaning, `editor` edits it, and `loop` joins the two."""
