"""How proof steps are held in arrays.

An array of steps is DRAT without the text: DIMACS literals, and a 0 after each clause. A clause is
added, unless `DELETE` stands before it.
"""

import numpy as np

from satcore.rows import Words

DELETE = -(2**31)


def highest_variable(words: Words) -> int:
    # The absolute value of DELETE wraps round to itself, so it is never the highest.
    return int(np.abs(words).max(initial=0))


def pack_variables(words: Words) -> tuple[Words, Words | None]:
    """Close wide gaps between variables. Also gives the old name of each, unless nothing moved."""
    if highest_variable(words) <= len(words):
        return words, None
    variables = np.maximum(np.abs(words), 0)
    names, packed = np.unique(np.append(variables, np.int32(0)), return_inverse=True)
    return np.where(words == DELETE, words, np.sign(words) * packed[:-1]).astype(np.int32), names
