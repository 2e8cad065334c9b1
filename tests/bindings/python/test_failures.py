"""Whatever goes wrong is told in the package's own terms, and lasts for one call."""

import numpy as np
import pytest

import tilepdb

BOARD = "8 1 3/4 0 2/7 6 5"
ESCAPE = "\x1b[31m\x9b\u202e\udcff"

LIMITS = """
import resource, tilepdb

def attempt(call, limit, amount):
    before = resource.getrlimit(limit)
    resource.setrlimit(limit, (amount, before[1]))
    try:
        call()
    except tilepdb.LimitError as error:
        print(error)
    resource.setrlimit(limit, before)
    print(call())

def address_space():
    return int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
"""


def test_a_thread_that_cannot_start_is_a_limit(run_python):
    program = """
attempt(lambda: tilepdb.distances(["1 2/0 3"]), resource.RLIMIT_AS, address_space() + 500_000)
"""
    refusal, result = run_python(LIMITS + program).splitlines()
    assert "cannot start a thread" in refusal and result == "[1]"


def test_a_failed_build_is_tried_again_by_the_next_call(run_python):
    program = """
board = "1 2 3 4/5 6 7 8/9 10 11 12/13 14 0 15"
attempt(lambda: tilepdb.distances([board], preset="5-5-5"), resource.RLIMIT_FSIZE, 1000)
"""
    *refusal, result = run_python(LIMITS + program).splitlines()
    assert refusal and result == "[1]"


def test_a_cache_file_that_was_overwritten_fails_one_call_at_most(run_python):
    program = """
import os, pathlib, tilepdb
call = lambda: tilepdb.solve("8 6 7/2 5 4/3 0 1", heuristic="pdb").length
print(call())
(path,) = pathlib.Path(os.environ["TILEPDB_CACHE"]).rglob("*.tpdb")
whole = path.read_bytes()
with path.open("r+b") as file:
    file.write(bytes(len(whole)))
try:
    call()
except tilepdb.DatabaseError:
    pass
path.unlink()
path.write_bytes(whole)
print(call())
"""
    assert run_python(program) == "31\n31\n"


def test_more_boards_than_memory_holds_are_refused(run_python):
    program = """
resource.setrlimit(resource.RLIMIT_AS, (address_space() + 10**9,) * 2)
try:
    tilepdb.random_boards(2**31 - 1, "16x16")
except tilepdb.LimitError as error:
    print(error)
"""
    assert "2,147,483,647 boards would take" in run_python(LIMITS + program)


@pytest.mark.parametrize("shape", [(), (3,), (3, 0), (3, 0, 4), (3, 1), (3, 1, 1), (1, 2, 2, 2)])
def test_an_array_that_holds_no_boards_is_refused(shape):
    with pytest.raises(tilepdb.InputError):
        tilepdb.distances(np.zeros(shape, dtype=int))


@pytest.mark.parametrize(
    ("width", "tiles"),
    [(0, (1, 2, 3, 0)), (-2, (1, 2, 3, 0)), (3, (1, 2, 3, 0)), (2, ()), (2, (1, 2, 3, 3))]
    + [(2, "1230"), (2, (1.5, 2, 3, 0)), (2, (1, 2, 2**70, 0)), (2, [[1, 2], [3, 0]])],
)
def test_a_board_is_checked_when_it_is_made(width, tiles):
    with pytest.raises(tilepdb.InputError):
        tilepdb.Board(width, tiles)


def test_a_board_that_is_made_from_an_array_is_like_any_other():
    assert {tilepdb.Board(np.uint8(2), np.array([1, 2, 0, 3]))} == {tilepdb.parse_board("1 2/0 3")}


TEXTS = ["algorithm", "database", "goal", "heuristic", "lookups", "metric", "preset", "size"]


@pytest.mark.parametrize("keyword", [*TEXTS, "tie_break"])
@pytest.mark.parametrize("text", [ESCAPE, "a\0b"])
def test_messages_cannot_steer_a_terminal(keyword, text):
    with pytest.raises(tilepdb.Error) as caught:
        tilepdb.solve(BOARD, **{keyword: text})
    assert str(caught.value).replace("\n", "").isprintable()


@pytest.mark.parametrize(
    "call",
    [
        lambda: tilepdb.solve(ESCAPE),
        lambda: tilepdb.check_moves(BOARD, ESCAPE),
        lambda: tilepdb.read_boards(ESCAPE),
        lambda: tilepdb.inspect_database(ESCAPE),
        lambda: tilepdb.build_database("/dev/null/" + ESCAPE, 3),
        lambda: tilepdb.build_database("/dev/null/8.tpdb", 3, preset=ESCAPE),
        lambda: tilepdb.pack_database(ESCAPE, "/dev/null/8.zst"),
    ],
)
def test_nor_can_those_about_boards_moves_and_files(call):
    with pytest.raises(tilepdb.Error) as caught:
        call()
    assert str(caught.value).replace("\n", "").isprintable()


@pytest.mark.parametrize(
    "keyword",
    ["algorithm", "blank", "budget", "cost_weight", "database", "heuristic", "lookups", "memory"]
    + ["metric", "preset", "progress", "stop", "threads", "tie_break", "timeout", "weight"],
)
def test_a_value_of_the_wrong_type_is_named_by_its_keyword(keyword):
    with pytest.raises(TypeError, match=f"^{keyword} must be"):
        tilepdb.solve(BOARD, **{keyword: object()})
