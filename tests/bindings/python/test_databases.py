import subprocess
import threading

import pytest

import tilepdb

BOARD = "8 1 3/4 0 2/7 6 5"


def test_a_database_has_the_bytes_of_pdb_builds_and_survives_packing(tmp_path):
    database = tilepdb.build_database(
        tmp_path / "a.tpdb", "3x3", partitions=[[[1, 2, 3], [4, 5]]], classic=True
    )
    options = ["--size", "3x3", "--partition", "1-3+4,5", "--classic", "-o"]
    subprocess.run(["pdb-build", *options, tmp_path / "b.tpdb"], check=True)
    tilepdb.pack_database(database.path, tmp_path / "a.zst")
    tilepdb.unpack_database(tmp_path / "a.zst", tmp_path / "c.tpdb")
    assert (tmp_path / "c.tpdb").read_bytes() == (tmp_path / "b.tpdb").read_bytes()
    assert tilepdb.inspect_database(tmp_path / "a.zst") == database.info
    assert tilepdb.solve(BOARD, database=tmp_path / "a.zst", lookups="regular,dual").length == 14


def test_a_full_table_counts_every_board(tmp_path):
    database = tilepdb.build_database(tmp_path / "full.tpdb.zst", 3, kind="full")
    database.verify(deep=True)
    (table,) = database.info.tables
    assert (table.entries, len(table.histogram) - 1) == (181_440, 31)


def test_a_tuned_preset_builds(tmp_path):
    (tmp_path / "mine.txt").write_text(tilepdb.tune_preset(3, memory=100_000))
    assert (
        tilepdb.build_database(tmp_path / "8.tpdb", 3, preset=tmp_path / "mine.txt").info.bytes
        <= 100_000
    )


def test_a_path_is_opened_again_once_its_file_has_changed(tmp_path):
    path = tmp_path / "8.tpdb"
    tilepdb.build_database(path, 3, partitions=[[[1]]])
    assert tilepdb.estimates([BOARD], database=path) == [10]
    database = tilepdb.build_database(path, 3, kind="full")
    assert tilepdb.estimates([BOARD], database=path) == [14]
    with path.open("r+b") as file:
        file.seek(8192)
        file.write(b"damage")
    for given in path, database:
        with pytest.raises(tilepdb.DatabaseError):
            tilepdb.solve(BOARD, database=given)


def test_faults_are_exceptions_with_advice_in_keywords(tmp_path, small_database):
    with pytest.raises(tilepdb.DatabaseError, match="missing"):
        tilepdb.Database(tmp_path / "missing\udcff.tpdb")
    with pytest.raises(tilepdb.DatabaseError, match=r"build_database\(\.\.\., size='3x3'\)"):
        tilepdb.solve(BOARD, database=small_database)
    with pytest.raises(tilepdb.LimitError, match="memory="):
        tilepdb.build_database(tmp_path / "15.tpdb", 4, memory=1e6)
    with pytest.raises(tilepdb.InputError, match="non-additive"):
        tilepdb.build_database(tmp_path / "15.tpdb", 4, kind="other")
    with pytest.raises(TypeError, match="lists of patterns"):
        tilepdb.build_database(tmp_path / "15.tpdb", 4, partitions=[[1, 2]])


def test_a_stopped_build_goes_on_from_its_checkpoint(tmp_path, caplog):
    def build_a_little():
        stop = threading.Event()
        with pytest.raises(tilepdb.StoppedError):
            tilepdb.build_database(
                tmp_path / "24.tpdb",
                5,
                preset="6-6-6-6",
                checkpoint=tmp_path / "saved",
                checkpoint_every=100,
                threads=1,
                progress=lambda now: now.done > 0 and stop.set(),
                stop=stop,
            )

    caplog.set_level("INFO", "tilepdb")
    build_a_little()
    assert (tmp_path / "saved").exists() and "going on" not in caplog.text
    build_a_little()
    assert "going on" in caplog.text and not (tmp_path / "24.tpdb").exists()
