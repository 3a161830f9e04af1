import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import proth
from support import assert_exact, object_arrays

primes = st.sampled_from([97, 7681, 998244353, 2**64 - 2**32 + 1])


def values_at(row, points, prime):
    return [sum(c * pow(x, i, prime) for i, c in enumerate(row)) % prime for x in points]


@given(primes, st.sampled_from([2, 4, 32]).flatmap(lambda n: object_arrays((n,))))
def test_ntt_is_sympys(prime, a):
    assert_exact(proth.ntt(a, prime), sympy.ntt(a, prime))
    assert_exact(proth.intt(a, prime), sympy.intt(a, prime))


@given(st.data(), primes, st.integers(0, 4), st.booleans(), st.booleans(), st.sampled_from([None, 1, 3]))
def test_every_option_on_each_row(data, prime, log, negacyclic, bit_reversed, power):
    n = 2**log
    a = data.draw(object_arrays((2, 1, n)))
    root = pow(sympy.primitive_root(prime), (power or 1) * (prime - 1) // (n << negacyclic), prime)
    order = [int(f"{i:0{log}b}"[::-1], 2) for i in range(n)] if bit_reversed else range(n)
    points = [pow(root, 2 * i + 1 if negacyclic else i, prime) for i in order]
    options = {"negacyclic": negacyclic, "bit_reversed": bit_reversed, "root": power and root - prime}
    transform = proth.ntt(a, prime, **options)
    assert_exact(transform, [[values_at(rows[0], points, prime)] for rows in a])
    assert_exact(proth.intt(transform, prime, **options), a, prime)


@pytest.mark.parametrize("n", [7, 14, 17, 119])
def test_a_length_that_is_no_power_of_two(n):
    prime, a = 998244353, list(range(-3, n - 3))
    assert_exact(proth.ntt(a), values_at(a, [pow(3, i * (prime - 1) // n, prime) for i in range(n)], prime))
    assert_exact(proth.intt(proth.ntt(a, negacyclic=True), negacyclic=True), a, prime)


def test_ml_kem():
    options = {"negacyclic": True, "root": 17, "bit_reversed": True}
    x_squared = np.arange(256) == 2
    transform = proth.ntt(x_squared, 3329, **options)
    assert transform[:8].tolist() == [17, 0, 3312, 0, 2761, 0, 568, 0]
    assert np.array_equal(proth.intt(transform, 3329, **options), x_squared)
    natural = proth.ntt(x_squared, 3329, negacyclic=True, root=17)
    assert natural[::2].tolist() == [pow(17, 2 * i + 1, 3329) for i in range(128)]
    assert np.array_equal(proth.intt(natural, 3329, negacyclic=True, root=17), x_squared)


def test_columns_and_no_rows():
    a = np.arange(16).reshape(4, 4)
    assert_exact(proth.ntt(a.T), [sympy.ntt(column, 998244353) for column in a.T.tolist()])
    assert proth.ntt(np.zeros((0, 4))).shape == (0, 4)


@pytest.mark.parametrize(
    ("n", "options", "message"),
    [
        (4, {"prime": 21}, "21 is not prime"),
        (4, {"prime": -5}, "prime is -5"),
        (4, {"prime": 2**127 - 1}, r"below 2\*\*64"),
        (0, {}, "length"),
        (3, {}, "998244353"),
        (7, {"bit_reversed": True}, "power of two"),
        (256, {"prime": 3329, "negacyclic": True}, "3329"),
        (4, {"prime": 17, "root": 2}, "does not have order 4"),
    ],
)
def test_bad_arguments(n, options, message):
    with pytest.raises(ValueError, match=message):
        proth.ntt([1] * n, **options)
