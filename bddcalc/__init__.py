"""An interactive calculator for Boolean functions and families of sets."""

__version__ = "1.0.0"

__all__ = ["__version__"]
