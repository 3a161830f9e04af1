import numpy as np
import pytest
import scipy.signal
from hypothesis import given
from hypothesis import strategies as st

import proth
from support import assert_exact, moduli, object_arrays, vectors

MODES = ["full", "same", "valid"]
modes = st.sampled_from(MODES)


@given(vectors, vectors, modes, moduli)
def test_convolve_is_numpys(a, b, mode, modulus):
    assert_exact(proth.convolve(a, b, mode, modulus=modulus), np.convolve(a, b, mode), modulus)
    assert_exact(proth.convolve(a, a, mode, modulus=modulus), np.convolve(a, a, mode), modulus)


@given(vectors, vectors, modes, moduli)
def test_correlate_is_numpys(a, b, mode, modulus):
    assert_exact(proth.correlate(a, b, mode, modulus=modulus), np.correlate(a, b, mode), modulus)
    assert_exact(proth.correlate(a, a, modulus=modulus), np.correlate(a, a), modulus)


def on_objects(function, a, b, mode):
    """SciPy takes no object arrays. So it is asked, for each entry of `b`, which entries of `a` meet that one where."""
    entries, places = np.array([0, *a.flat], dtype=object), np.arange(1, a.size + 1).reshape(a.shape)
    units = np.eye(b.size, dtype=int).reshape(-1, *b.shape)
    return sum(entries[function(places, unit, mode, "direct")] * y for unit, y in zip(units, b.flat, strict=True))


@given(st.data(), st.lists(st.tuples(st.integers(1, 3), st.integers(0, 2)), min_size=2, max_size=3), modes, moduli)
def test_arrays_are_scipys(data, axes, mode, modulus):
    a = data.draw(object_arrays([short + extra for short, extra in axes]))
    b = data.draw(object_arrays([short for short, _ in axes]))
    for ours, theirs in [(proth.convolve, scipy.signal.convolve), (proth.correlate, scipy.signal.correlate)]:
        assert_exact(ours(a, b, mode, modulus=modulus), on_objects(theirs, a, b, mode), modulus)


@given(vectors, vectors, vectors, vectors, modes)
def test_the_mode_applies_to_each_axis(a0, a1, b0, b1, mode):
    for ours, theirs in [(proth.convolve, np.convolve), (proth.correlate, np.correlate)]:
        expected = np.outer(theirs(a0, b0, mode), theirs(a1, b1, mode))
        assert_exact(ours(np.outer(a0, a1), np.outer(b0, b1), mode), expected)


@given(vectors, vectors, st.integers(1, 16), moduli | st.just(2**64))
def test_cyclic_and_negacyclic(a, b, n, modulus):
    for function, sign in [(proth.cyclic, 1), (proth.negacyclic, -1)]:
        for other in (a, b):
            expected = [0] * n
            for k, entry in enumerate(np.convolve(a, other)):
                expected[k % n] += sign ** (k // n) * entry
            assert_exact(function(a, other, n, modulus=modulus), expected, modulus)


def test_cases():
    assert_exact(proth.convolve(np.uint8([200, 200]), np.uint8([200])), [40000, 40000])
    assert_exact(proth.convolve([2], [2**62]), [2**63])
    with pytest.raises(OverflowError):
        proth.convolve([2], [2**62], dtype=np.int64)
    assert_exact(proth.convolve([2**63 + 1, -1], [1]), [2**63 + 1, -1])
    assert_exact(proth.convolve([[1, 2], [3, 4]], [[1, 1], [1, 1]]), [[1, 3, 2], [4, 10, 6], [3, 7, 4]])


def test_entries_beyond_128_bits_from_int64():
    a = np.full(3, -(2**63))
    assert_exact(proth.convolve(a, a), [k * 2**126 for k in (1, 2, 3, 2, 1)])
    assert_exact(proth.cyclic(a, a, 1), [9 * 2**126])


def test_only_the_window_decides_the_dtype():
    assert_exact(proth.convolve([2**62, 2**62], [2, -2], "valid"), [0])
    assert_exact(proth.convolve([2**200, 5], [0]), [0, 0])


@pytest.mark.parametrize("bits", [1, 20, 25, 40, 63])
def test_long_arrays(bits):
    a, b = np.random.default_rng(bits).integers(-(2**bits), 2**bits, (2, 40_000))
    b = b[:30_001]
    result = proth.convolve(a, b)
    for k in [0, 1, 29_999, 35_000, 40_000, 69_999]:
        i = np.arange(max(0, k - 30_000), min(k + 1, 40_000))
        assert result[k] == a[i].astype(object) @ b[k - i].astype(object)
    assert sum(result.tolist()) == sum(a.tolist()) * sum(b.tolist())


@pytest.mark.parametrize("mode", MODES)
def test_an_image(mode):
    image = np.random.default_rng(0).integers(0, 256, (300, 201), dtype=np.uint8)
    kernel = image[:30, :17]
    expected = scipy.signal.fftconvolve(image, kernel, mode).round().astype(np.int64)
    assert np.array_equal(proth.convolve(image, kernel, mode), expected)


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", "u2", ">i4", "u4", "i8", ">i8", "u8"])
def test_dtype_holds_exactly_its_range(dtype):
    least, most = int(np.iinfo(dtype).min), int(np.iinfo(dtype).max)
    result = proth.convolve([least, most], [1], dtype=dtype)
    assert (result.dtype, result.tolist()) == (np.dtype(dtype), [least, most])
    for outside in (least - 1, most + 1):
        with pytest.raises(OverflowError, match=rf"result\[0, 1\] is {outside}, which does not fit"):
            proth.correlate([[0, outside]], [[1]], dtype=dtype)


def test_other_dtypes():
    assert [type(x) for x in proth.convolve([1, 2], [3], dtype=object)] == [int, int]
    assert proth.convolve([1, 1], [1, 1], modulus=2, dtype=bool).tolist() == [True, False, True]
    with pytest.raises(OverflowError, match=r"result\[1\] is 2"):
        proth.convolve([1, 1], [1, 1], dtype=bool)
    with pytest.raises(OverflowError, match="an integer of 20001 bits"):
        proth.convolve([2**20_000], [1], dtype=int)
    with pytest.raises(TypeError, match="dtype is float64"):
        proth.convolve([1], [1], dtype=float)


@pytest.mark.parametrize("modulus", [None, 7, 2**64, 2**100])
def test_empty_operands(modulus):
    for mode in MODES:
        assert_exact(proth.convolve([], [1, 2**70], mode, modulus=modulus), [])
        assert_exact(proth.correlate([1], np.array([]), mode, modulus=modulus), [])
    assert proth.convolve(np.ones((0, 3)), np.ones((2, 2)), modulus=modulus).shape == (0, 4)
    assert_exact(proth.cyclic([], [1], 2, modulus=modulus), [0, 0])


def test_a_number_is_one_entry():
    assert_exact(proth.convolve(2**70, [1, 2]), [2**70, 2**71])
    assert_exact(proth.convolve(np.float32(3), np.array(2)), [6])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: proth.convolve([1], [1], "middle"), ValueError, "mode is 'middle'"),
        (lambda: proth.correlate([1], [1], None), ValueError, "mode is None"),
        (lambda: proth.convolve([1], [[1]]), ValueError, "same number of axes"),
        (lambda: proth.convolve([1], [1], modulus=0), ValueError, "modulus is 0"),
        (lambda: proth.convolve([1], [1], modulus=-7), ValueError, "modulus is -7"),
        (lambda: proth.convolve([1], [1], modulus=7.0), TypeError, "modulus must be an integer"),
        (lambda: proth.cyclic([1], [1], 0), ValueError, "n is 0"),
        (lambda: proth.cyclic([[1]], [1], 1), ValueError, "must have one axis"),
        (lambda: proth.cyclic([1], [1], 2**62), MemoryError, None),
        (lambda: proth.cyclic([2**70], [1], 2**62), MemoryError, None),
        (lambda: proth.negacyclic([1], [1], 2**62, modulus=7), MemoryError, None),
        (lambda: proth.negacyclic([1], [1], 2**64), MemoryError, None),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call()
