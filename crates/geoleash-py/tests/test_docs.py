"""The examples in the manual and in the docstrings, and what the package imports."""

import doctest
import inspect
import re
import subprocess
import sys

import pytest

import geoleash
from shapes import ROOT

# A text block right after a Python block is what it prints.
BLOCK = re.compile(r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)
PAGES = [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md")), ROOT / "crates/geoleash-py/README.md"]
FUNCTIONS = [name for name in geoleash.__all__ if name.islower()]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if "```python" in page.read_text("utf-8")],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_page(page, tmp_path):
    """The blocks of a page run in order, in a folder that looks like the repository's root and takes their files."""
    for entry in ROOT.iterdir():
        (tmp_path / entry.name).symlink_to(entry)
    text = page.read_text("utf-8")
    blocks = BLOCK.findall(text)
    assert len(blocks) == text.count("```python")
    (tmp_path / "example.py").write_text("print(end='\\f')\n".join(code for code, _ in blocks), "utf-8")
    printed = subprocess.check_output([sys.executable, "example.py"], cwd=tmp_path, encoding="utf-8").split("\f")
    for (_, expected), output in zip(blocks, printed, strict=True):
        assert not expected or output.split() == expected.split()


@pytest.mark.parametrize("name", ["", *FUNCTIONS])
def test_docstring_examples(name):
    text = getattr(geoleash, name, geoleash).__doc__
    failed, tried = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(text, {"geoleash": geoleash}, name, None, 0)
    )
    assert tried > failed == 0


@pytest.mark.parametrize("name", [*FUNCTIONS, "Pair"])
def test_every_parameter_is_documented(name):
    function = getattr(geoleash, name)
    text = (function.__init__ if name == "Pair" else function).__doc__
    documented = ", ".join(re.findall(r"^(\w[\w, ]*) : ", text, re.MULTILINE)).split(", ")
    assert sorted(documented) == sorted(inspect.signature(function).parameters)


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import geoleash.__main__", {"numpy", "shapely"}),
        ("from geoleash import *; sections([(0, 1), (9, 1)], [(0, 0), (9, 0)])._repr_svg_()", {"pandas", "dask"}),
    ],
)
def test_only_what_is_needed_is_imported(code, unwanted):
    modules = subprocess.check_output([sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"], text=True)
    assert {"geoleash", *unwanted}.intersection(modules.split()) == {"geoleash"}
