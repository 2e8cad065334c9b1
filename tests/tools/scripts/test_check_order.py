"""The check of the order must pass a sound tree and fail on each kind of fault."""

import runpy
from pathlib import Path

import pytest

faults = runpy.run_path(str(Path(__file__).parents[3] / "tools/scripts/check_order.py"))["faults"]

ORDER = """
# A comment.
lib: low high *
tools/program: settings *
bindings/package: _low _high
  __init__
internal headers: low/low.hpp
"""
TREE = {
    "lib/include/lib/api.hpp": "",
    "lib/internal/low/low.hpp": "#include <vector>",
    "lib/internal/high/high.hpp": '#include "low/low.hpp"',
    "lib/src/top.hpp": '#include "high/high.hpp"',
    "tools/program/settings.hpp": '#include "low/low.hpp"',
    "tools/program/main.hpp": '#include "settings.hpp"',
    "bindings/package/_low.py": "import os",
    "bindings/package/_high.py": "from package import _low",
    "bindings/package/__init__.py": "from package._high import name",
}


def check(root, files, order=ORDER):
    for name, text in (TREE | files).items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    return list(faults(root, order))


def test_a_sound_tree_passes(tmp_path):
    assert check(tmp_path, {}) == []


@pytest.mark.parametrize(
    ("file", "text", "fault"),
    [
        ("lib/src/low/a.cpp", '\n#include "high/high.hpp"', ":2: low uses high"),
        ("lib/src/low/a.cpp", "# include <high/high.hpp>", "low uses high"),
        ("lib/internal/low/a.hpp", '#include "../high/high.hpp"', "low uses high"),
        ("lib/src/high/a.cpp", '#include "top.hpp"', "high uses *"),
        ("lib/src/new/a.cpp", "", "its room is not in"),
        ("other/internal/a.hpp", "", "the library other has no line"),
        ("tools/program/settings.cpp", '#include "program/main.hpp"', "settings uses *"),
        ("tools/program/a.cpp", '#include "high/high.hpp"', "high/high.hpp is not public"),
        ("bindings/package/_low.py", "from package import _high", "_low uses _high"),
        ("bindings/package/_low.py", "def f():\n from ._high import x", ":2: _low uses _high"),
        ("bindings/package/_low.py", "import package._high", "_low uses _high"),
        ("bindings/package/_high.py", "from package import name", "_high uses __init__"),
        ("bindings/package/_high.py", "import package", "_high uses __init__"),
        ("bindings/package/_new.py", "", "its room is not in"),
    ],
)
def test_a_fault_is_named(tmp_path, file, text, fault):
    [found] = check(tmp_path, {file: text})
    assert fault in found


def test_the_order_itself_is_checked(tmp_path):
    [found] = check(tmp_path, {}, ORDER.replace("low high", "low gone high"))
    assert "nothing in the room gone" in found
    [found] = check(tmp_path, {}, ORDER.replace("low/low.hpp", "low/low.hpp a b c d"))
    assert "at most 4" in found
