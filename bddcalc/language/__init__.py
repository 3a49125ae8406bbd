"""Parser, evaluator, diagnostics and the built-in registry."""

import bddcalc.kernel  # noqa: F401  (says so if the checkout, and with it the parser's tables, is not built)
