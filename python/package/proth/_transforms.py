"""Number-theoretic transforms of the rows of an array."""

import functools
from collections.abc import Callable
from typing import Literal, SupportsIndex

import numpy as np

from . import _arrays, _native
from ._arguments import WORD, at_least, integer, shown
from ._arrays import Array, ArrayLike


def ntt(
    a: ArrayLike,
    prime: SupportsIndex = 998244353,
    *,
    negacyclic: bool = False,
    root: SupportsIndex | None = None,
    bit_reversed: bool = False,
) -> Array:
    """The number-theoretic transform of each row of the last axis, in O(n log n) time for a row of n entries.

    A row holds the coefficients of a polynomial f, lowest degree first. Entry i of its transform is f(root**i) modulo
    `prime`. So pointwise products of transforms are cyclic products of rows.

    Args:
        a: An array of integers, as in `convolve`. They need not be reduced, and a row is never padded.
        prime: A prime below 2**64. The length n must divide `prime - 1`.
        negacyclic: Entry i is f(root**(2*i + 1)), for products modulo x**n + 1. Then 2*n must divide `prime - 1`.
        root: A root of unity of order n, or 2*n if `negacyclic`. The default is a power of the prime's least generator.
        bit_reversed: Entry i is stored at the index with the bits of i reversed. The length must be a power of two.

    If n is a power of two, the prime has no root of order 2*n, and `root` has the highest power of two as its order,
    a negacyclic transform stops early, at blocks of coefficients. ML-KEM's transform (FIPS 203) is of that kind:
    `ntt(a, 3329, negacyclic=True, root=17, bit_reversed=True)`.

    Raises:
        ValueError: `prime` is none, it has no transform of that length, or `root` has another order.

    >>> ntt([1, 2, 3, 4], 17)
    array([10,  6, 15,  7])
    """
    return _apply(_native.Transform.forward, a, prime, negacyclic=negacyclic, root=root, bit_reversed=bit_reversed)


def intt(
    a: ArrayLike,
    prime: SupportsIndex = 998244353,
    *,
    negacyclic: bool = False,
    root: SupportsIndex | None = None,
    bit_reversed: bool = False,
) -> Array:
    """The inverse of `ntt` with the same arguments, the factor 1/n included.

    >>> intt([10, 6, 15, 7], 17)
    array([1, 2, 3, 4])
    """
    return _apply(_native.Transform.inverse, a, prime, negacyclic=negacyclic, root=root, bit_reversed=bit_reversed)


def _apply(
    direction: Callable[[_native.Transform, Array], None],
    a: ArrayLike,
    prime: SupportsIndex,
    *,
    negacyclic: bool,
    root: SupportsIndex | None,
    bit_reversed: bool,
) -> Array:
    prime = at_least(2, prime, "prime")
    if prime >= WORD:
        raise ValueError(f"prime is {shown(prime)}, and must be below 2**64")
    root = None if root is None else integer(root, "root") % prime
    rows = np.atleast_1d(_arrays.exact(a, "a"))
    wrap: Literal["cyclic", "negacyclic"] = "negacyclic" if negacyclic else "cyclic"
    transform = _transform(prime, rows.shape[-1], wrap, root, bit_reversed=bool(bit_reversed))
    words = _arrays.to_words(rows, prime).copy()
    direction(transform, words)
    return _arrays.from_words(words)


# A transform's tables take longer to make than to use.
@functools.lru_cache(maxsize=4)
def _transform(
    prime: int, n: int, wrap: Literal["cyclic", "negacyclic"], root: int | None, *, bit_reversed: bool
) -> _native.Transform:
    # This is the greatest power of two that is the order of a root of unity.
    highest_order = (prime - 1) & -(prime - 1)
    if wrap == "negacyclic" and root is not None and n.bit_count() == 1 and 1 < highest_order <= n:
        return _native.Transform.blocks(prime, n, 2 * n // highest_order, root, bit_reversed=bit_reversed)
    make = _native.Transform.bit_reversed if bit_reversed else _native.Transform.natural
    return make(prime, n, wrap, root)
