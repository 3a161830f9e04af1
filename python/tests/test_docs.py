"""The examples in the manual and the docstrings, and the example on Dask."""

import doctest
import importlib.metadata
import importlib.resources
import re
from pathlib import Path

import numpy as np
import pytest
from distributed import Client

import dask_convolve
import proth
from support import assert_exact

ROOT = Path(__file__).parents[2]


def assert_passes(test):
    result = doctest.DocTestRunner().run(test)
    assert (result.failed, result.attempted) == (0, len(test.examples))


@pytest.mark.parametrize("page", ["docs/python.md", "python/README.md"])
def test_manual(page):
    text = re.sub("^```.*", "", (ROOT / page).read_text(encoding="utf-8"), flags=re.MULTILINE)
    test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    assert test.examples
    assert_passes(test)


@pytest.mark.parametrize("item", [proth, *(getattr(proth, name) for name in proth.__all__)], ids=lambda x: x.__name__)
def test_docstrings(item):
    assert item.__doc__
    for test in doctest.DocTestFinder(recurse=item is not proth).find(item, module=False, globs=vars(proth)):
        assert_passes(test)


def test_package():
    assert proth.__version__ == importlib.metadata.version("proth")
    assert (importlib.resources.files("proth") / "py.typed").is_file()


# Dask's own warnings are not proth's to fix.
@pytest.mark.filterwarnings("default")
def test_chunks_on_dask_equal_one_call(capsys):
    with dask_convolve.local_cluster() as cluster, Client(cluster) as client:
        dask_convolve.compare(client)
        # Only some of these chunks have entries beyond int64.
        signal, taps = np.array([1, 2, 3, 4, 5, 2**62, 2**62]), np.array([1, 2, 3])
        for chunk in (1, 4, 100):
            result = dask_convolve.convolve_in_chunks(client, signal, taps, chunk)
            assert_exact(result, np.convolve(signal.astype(object), taps.astype(object)))
    assert capsys.readouterr().out == "1,004,000 entries, equal to those of one call\n"
