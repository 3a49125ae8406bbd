"""The search that compiles a formula: its components, its memo, its guidance and its trace."""
