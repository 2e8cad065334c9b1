"""Blanks that are not 0, scrambles, arrays of any layout, and compressed files."""

import bz2
import gzip
import io
import lzma

import numpy as np
import pytest

import tilepdb

BOARDS = tilepdb.random_boards(6, "3x2", seed=3, unique=True)


def tiles_of(records):
    return [record.board.rows() for record in records]


@pytest.mark.parametrize("dtype", ["u1", "i1", ">u2", "i4", "u8", "f2", "f8"])
def test_strided_arrays_of_every_type_give_the_same_labels(dtype):
    boards = tilepdb.random_boards(3000, "3x2")
    lengths = tilepdb.distances(boards.tolist())
    boards = boards.astype(dtype)
    assert (tilepdb.distances(boards[::2]) == lengths[::2]).all()
    assert (tilepdb.distances(np.asfortranarray(boards)[::-3]) == lengths[::-3]).all()


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_text_and_npy_files_are_read_whether_compressed_or_not(compress, tmp_path):
    array = io.BytesIO()
    np.save(array, np.asfortranarray(BOARDS.astype(">i2")))
    lines = "".join(f"{tilepdb.parse_board(board)}\n" for board in BOARDS)
    for content in array.getvalue(), lines.encode():
        (tmp_path / "boards").write_bytes(compress(content))
        assert tiles_of(tilepdb.read_boards(tmp_path / "boards")) == BOARDS.tolist()


def test_a_file_that_is_cut_short_is_refused(tmp_path):
    (tmp_path / "boards.gz").write_bytes(gzip.compress(b"1 2/0 3\n" * 9)[:-6])
    with pytest.raises(tilepdb.InputError, match="gzip"):
        tilepdb.read_boards(tmp_path / "boards.gz")


def test_the_largest_number_may_stand_for_the_blank(tmp_path):
    boards = np.where(BOARDS == 0, 6, BOARDS)
    texts = ["/".join(" ".join(map(str, row)) for row in board) for board in boards]
    lengths = tilepdb.distances(BOARDS).tolist()
    for given in boards, boards.tolist(), texts:
        assert tilepdb.distances(given, blank=6).tolist() == lengths
        assert tilepdb.distances(given, blank=6, goal=[[1, 2, 3], [4, 5, 6]]).tolist() == lengths
        answer = tilepdb.solve(given[0], blank=6)
        assert answer.board == tilepdb.parse_board(given[0], blank=6)
        assert answer.board.rows() == BOARDS[0].tolist()
        assert tilepdb.check_moves(given[0], answer.moves, blank=6)
    assert boards.max() == 6
    np.save(tmp_path / "boards.npy", boards)
    assert tiles_of(tilepdb.read_boards(tmp_path / "boards.npy", blank=6)) == BOARDS.tolist()
    for given, blank in (BOARDS, 6), (boards, 5), (texts, 5), (boards, 0):
        with pytest.raises(tilepdb.InputError):
            tilepdb.distances(given, blank=blank)


def test_a_scramble_leads_from_the_goal_to_the_board():
    board = tilepdb.parse_board("1 2 3/4 0 5/7 8 6")
    for moves, notation in (
        ("UL", "blank"),
        (["U", "L"], "blank"),
        ("DR", "tile"),
        ([6, 5], "numbers"),
    ):
        assert tilepdb.parse_board(moves, size=3, scramble=True, notation=notation) == board
    assert tilepdb.solve("RD", size=3, scramble=True, goal="first").moves == "UL"
    assert tilepdb.check_moves("DR", "LU", size=3, scramble=True, notation="tile")
    assert tilepdb.shorten("UL", "LRRD", size=3, scramble=True).moves == "RD"
    with pytest.raises(tilepdb.InputError, match="size="):
        tilepdb.solve("UL", scramble=True)
    with pytest.raises(tilepdb.InputError, match="scramble=True"):
        tilepdb.solve("ULDRUULL", size=3)
    with pytest.raises(tilepdb.InputError, match="scramble=True"):
        tilepdb.solve(board, notation="tile")


def test_a_scramble_starts_from_the_goal_of_its_database(tmp_path):
    database = tilepdb.build_database(tmp_path / "5.tpdb", "3x2", goal="first")
    answer = tilepdb.solve("RD", scramble=True, database=database)
    assert (answer.moves, answer.goal) == ("UL", database.info.goal)


@pytest.mark.parametrize("metric", ["single", "multi"])
@pytest.mark.parametrize("notation", ["blank", "tile", "numbers"])
def test_random_scrambles_are_read_back_as_the_same_boards(metric, notation, tmp_path):
    shared = {"size": "3x2", "goal": "snail", "metric": metric}
    written = {"scramble": True, "notation": notation, **shared}
    boards, scrambles = tilepdb.random_boards(9, **shared), tilepdb.random_boards(9, **written)
    (tmp_path / "scrambles.txt").write_text("\n".join(scrambles))
    assert tiles_of(tilepdb.read_boards(tmp_path / "scrambles.txt", **written)) == boards.tolist()
    for label in tilepdb.distances, tilepdb.first_moves, tilepdb.estimates:
        assert label(scrambles, **written).tolist() == label(boards, **shared).tolist()


def test_a_warning_names_the_callers_line():
    with pytest.warns(tilepdb.InputWarning) as caught:
        tilepdb.parse_board("1 2/0 3\ngoal: first")
    assert caught[0].filename == __file__
