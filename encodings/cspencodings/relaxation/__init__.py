"""A linear relaxation that bounds the cost during search. See docs/relaxation.md."""

from cspencodings.relaxation.linearisation import relax

__all__ = ["relax"]
