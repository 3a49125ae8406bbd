"""Parser, evaluator, diagnostics and the built-in registry."""
