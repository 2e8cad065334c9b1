"""The stubs against the module, and the examples in the docs."""

import ast
import doctest
import re
from pathlib import Path

import pytest

import tilepdb
from tilepdb import _native

ROOT = Path(__file__).parents[3]


def stubbed(body):
    """The parameters of each overload of each function in a stub, and the same for each class."""
    found = {}
    for node in body:
        if isinstance(node, ast.FunctionDef):
            found.setdefault(node.name, []).append([argument.arg for argument in node.args.args])
        elif isinstance(node, ast.ClassDef):
            found[node.name] = stubbed(node.body)
    return found


def compiled(owner):
    found = {}
    for name, member in vars(owner).items():
        if isinstance(member, type):
            found[name] = compiled(member)
        elif hasattr(member, "__nb_signature__"):
            overloads = [signature[0].split(") ->")[0] for signature in member.__nb_signature__]
            found[name] = [re.findall(r"[(,] ?(self|\w+(?=: ))", one) for one in overloads]
    return found


def test_the_stub_has_the_modules_functions_and_parameters():
    stub = ast.parse(Path(_native.__file__).with_name("_native.pyi").read_text())
    assert stubbed(stub.body) == compiled(_native)


def test_all_that_is_public_is_documented():
    names = [name for name in tilepdb.__all__ if callable(getattr(tilepdb, name))]
    assert [name for name in names if not getattr(tilepdb, name).__doc__] == []
    assert doctest.testmod(tilepdb) == (0, 2)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_print_what_the_docs_say(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert attempted > 0 and failed == 0
