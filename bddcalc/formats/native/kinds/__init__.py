"""The codec of each kind of value. Every module here has a table `CODECS`.

A released entry never changes: a kind that needs other fields gets a new entry under a new name.
"""

from importlib import import_module
from pkgutil import iter_modules

from bddcalc.formats.native.codec import Codec
from bddcalc.values.deferred.value import Deferred

CODECS: dict[str, Codec] = {}
for _module in iter_modules(__path__):
    CODECS |= import_module(f"{__name__}.{_module.name}").CODECS
# Classes that are only a quicker form of their base class, and are saved as that.
SAVED_AS_BASE = {"builtins.int": "number", "bddcalc.values.quantities.quantity._Extended": "quantity"}
_NAMES = {codec.home: name for name, codec in CODECS.items()} | SAVED_AS_BASE


def codec_name(kind: type) -> str | None:
    """A subclass does not inherit its base's codec, which would drop what it adds."""
    if issubclass(kind, Deferred):
        kind = getattr(kind, "built_kind", kind)
    home = f"{kind.__module__}.{kind.__qualname__}"
    return _NAMES.get(home)
