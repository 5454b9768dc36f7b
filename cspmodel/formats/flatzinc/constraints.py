"""Every constraint that the reader knows, by name."""

from functools import cache

from cspmodel.formats.flatzinc import integers, passed_through, sets
from cspmodel.formats.flatzinc.signatures import Builtin, implied, reified
from cspmodel.formats.flatzinc.values import FLOATS
from satcore.errors import InputError, did_you_mean

BUILTINS = integers.BUILTINS | sets.BUILTINS | passed_through.BUILTINS
_SUFFIXES = {"reif": reified, "imp": implied}


@cache
def builtin_named(name: str, argument_count: int) -> Builtin:
    stem, _, suffix = name.rpartition("_")
    if name == "bool_xor" and argument_count == 2:
        return BUILTINS["bool_ne"]
    if name in BUILTINS:
        return BUILTINS[name]
    if stem in BUILTINS and suffix in _SUFFIXES:
        # A Boolean function is reified already: `bool_or_imp(a, b, r)` has no further argument.
        builtin = BUILTINS[stem]
        if len(builtin.kinds) == argument_count and "bool" in stem and builtin.result:
            builtin = builtin._replace(kinds=builtin.kinds[:-1], result=None)
        return _SUFFIXES[suffix](builtin)
    if "float" in name:
        raise InputError(FLOATS)
    advice = did_you_mean(name, BUILTINS) or "; compile the model with --solver cspmodel"
    raise InputError(f"unknown constraint {name!r}{advice}")
