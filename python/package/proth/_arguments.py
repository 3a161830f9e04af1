"""Checks of single integer arguments."""

import operator
import sys
from typing import SupportsIndex

# The library's exponents, indices and word-sized moduli are below this.
WORD = 1 << 64


def shown(value: object) -> str:
    """A short text for an error message, even of an integer that `str` would refuse."""
    if isinstance(value, int) and value.bit_length() > 200:
        return f"{'a negative' if value < 0 else 'an'} integer of {value.bit_length()} bits"
    try:
        text = repr(value) if isinstance(value, str) else str(value)
    except ValueError:
        return "a value too long to print"
    return text if len(text) <= 70 else text[:67] + "..."


def integer(value: SupportsIndex, name: str) -> int:
    """The argument `name` as an exact `int`."""
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None


def at_least(least: int, value: SupportsIndex, name: str) -> int:
    """The argument `name` as an `int`, which must be `least` or more."""
    number = integer(value, name)
    if number < least:
        raise ValueError(f"{name} is {shown(number)}, and must be at least {least}")
    return number


def word(value: SupportsIndex, name: str) -> int:
    """The argument `name` as an `int`, which must be from 0 to 2**64 - 1."""
    number = at_least(0, value, name)
    if number >= WORD:
        raise OverflowError(f"{name} is {shown(number)}, and must be below 2**64")
    return number


def length(least: int, value: SupportsIndex, name: str) -> int:
    """The argument `name` as a number of entries, which must be `least` or more."""
    number = at_least(least, value, name)
    if number > sys.maxsize:
        raise MemoryError(f"{name} is {shown(number)}, which is more entries than memory can hold")
    return number


def optional_modulus(value: SupportsIndex | None) -> int | None:
    """The argument `modulus`, which is None for the integers."""
    return None if value is None else at_least(1, value, "modulus")
