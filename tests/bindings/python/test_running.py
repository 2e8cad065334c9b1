import concurrent.futures
import functools
import io
import multiprocessing
import os
import signal
import threading

import pytest
import tqdm

import tilepdb

HOPELESS = tilepdb.random_boards(2, "9x9")


ENDLESS = [
    functools.partial(tilepdb.solve, HOPELESS[0]),
    functools.partial(tilepdb.solve, HOPELESS[0], budget=1000),
    functools.partial(tilepdb.distances, ["1 2/0 3", *HOPELESS]),
    functools.partial(tilepdb.solve_batch, HOPELESS),
    functools.partial(tilepdb.compare, HOPELESS, [{"heuristic": "manhattan"}], timeout=None),
    functools.partial(tilepdb.random_boards, 10**6, 4, walk=100_000_000),
    functools.partial(tilepdb.build_database, "never.tpdb", 5),
]


@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_ends_a_call_that_would_go_on_and_on(call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # The timer can run only while the GIL is free.
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        call()
    assert not list(tmp_path.iterdir())
    assert tilepdb.solve("1 2/0 3").moves == "R"


@pytest.mark.parametrize("call", ENDLESS)
def test_an_event_stops_a_call_on_another_thread(call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    stop = threading.Event()
    threading.Timer(0.2, stop.set).start()
    with concurrent.futures.ThreadPoolExecutor(1) as pool, pytest.raises(tilepdb.StoppedError):
        pool.submit(call, stop=stop).result()
    assert not list(tmp_path.iterdir())


def test_a_stopped_search_keeps_its_best_solution_and_the_next_call_does_not_begin():
    stop = threading.Event()
    with pytest.raises(tilepdb.StoppedError, match="needs between") as caught:
        tilepdb.solve(HOPELESS[0], stop=stop, progress=lambda now: stop.set())
    assert tilepdb.check_moves(HOPELESS[0], caught.value.answer.moves)
    with pytest.raises(tilepdb.StoppedError, match="before it began"):
        tilepdb.solve("1 2/0 3", stop=stop)


def test_a_stopped_reading_does_not_pass_for_the_whole_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    stop = threading.Event()
    with open(tmp_path / "pipe", "r+b", buffering=0) as pipe:
        pipe.write(b"1 2/0 3\n" * 10)
        threading.Timer(0.2, stop.set).start()
        with pytest.raises(tilepdb.StoppedError):
            tilepdb.read_boards(tmp_path / "pipe", stop=stop)


def test_a_stop_is_noticed_inside_one_long_walk():
    reported = []
    stop = threading.Event()
    # The first look at it comes before the work, and the second once the walk is under way.
    stop.is_set = iter([False, *[True] * 10_000]).__next__
    with pytest.raises(tilepdb.StoppedError):
        tilepdb.random_boards(1, 4, walk=100_000_000, stop=stop, progress=reported.append)
    assert reported == []


@pytest.mark.parametrize(
    "call",
    [
        "tilepdb.solve(hopeless)",
        "tilepdb.solve(hopeless, progress=lambda now: time.sleep(1e6))",
        "tilepdb.solve('8 1 3/4 0 2/7 6 5')",
        "tilepdb.distances([hopeless] * 4)",
        "tilepdb.check_moves('1 2/0 3', 'U')",
    ],
)
def test_python_ends_quietly_while_daemon_threads_are_in_calls(call, run_python):
    program = f"""
import atexit, threading, time
atexit.register(lambda: print(tilepdb.distances(["1 2/0 3"])))
import tilepdb

class SlowToGo:
    def __del__(self, sleep=time.sleep):
        sleep(0.15)  # The other threads now ask for the GIL, when it is too late to have it.

def work():
    while True:
        {call}

hopeless = tilepdb.random_boards(1, 9)[0]
tilepdb.slow_to_go = SlowToGo()
for _ in range(2):
    threading.Thread(target=work, daemon=True).start()
time.sleep(0.2)
"""
    assert run_python(program) == "[1]\n"


def test_a_forked_child_does_not_wait_for_its_parents_calls(run_python):
    program = """
import os, sys, threading, warnings, tilepdb
warnings.simplefilter("ignore", DeprecationWarning)
begun = threading.Event()
hopeless = tilepdb.random_boards(1, 9)[0]
call = lambda: tilepdb.solve(hopeless, progress=lambda now: begun.set())
threading.Thread(target=call, daemon=True).start()
begun.wait()
if os.fork() == 0:
    sys.exit(tilepdb.distances(["1 2/0 3"]).item())
print(os.waitstatus_to_exitcode(os.wait()[1]))
"""
    assert run_python(program) == "1\n"


def test_progress_drives_tqdm_from_the_calling_thread():
    threads = set()
    with tqdm.tqdm(total=500, file=io.StringIO()) as bar:

        def show(progress):
            threads.add(threading.get_ident())
            assert progress.total == 500
            bar.update(progress.done - bar.n)

        tilepdb.distances(tilepdb.random_boards(500, 4), preset="6-6-3", progress=show)
        assert bar.n == 500
    assert threads == {threading.get_ident()}


def test_an_exception_in_the_callback_ends_the_call():
    def refuse(progress):
        raise ZeroDivisionError(progress.activity)

    with pytest.raises(ZeroDivisionError, match="searching"):
        tilepdb.solve(HOPELESS[0], progress=refuse)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_give_the_same_answers(method, small_database):
    boards = tilepdb.random_boards(8, 4)
    expected = tilepdb.distances(boards, database=small_database).tolist()
    with multiprocessing.get_context(method).Pool(2) as pool:
        answers = pool.map(functools.partial(tilepdb.solve, database=small_database), boards)
        assert [answer.length for answer in answers] == expected
        assert pool.apply(tilepdb.distances, (boards,), {"preset": "6-6-3"}).tolist() == expected
        with pytest.raises(tilepdb.UnsolvableError):
            pool.apply(tilepdb.solve, ("2 1/3 0",))


def test_threads_share_an_engine(small_database):
    boards = tilepdb.random_boards(40, 4)
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        answers = pool.map(functools.partial(tilepdb.solve, database=small_database), boards)
    assert [answer.length for answer in answers] == tilepdb.distances(
        boards, database=small_database
    ).tolist()
