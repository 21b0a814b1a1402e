"""Sweeps in real processes, on this machine and under a Dask scheduler on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from dataclasses import replace

import pytest

import pierfe
from pierfe.engine.process import Worker
from pierfe.sweeps import cluster, pool
from pierfe.sweeps.journal import Journal
from pierfe.sweeps.plan import Plan

psutil = pytest.importorskip("psutil")
SAMPLES = 32

CRASHING = """
import os, sys
sys.path[:] = sys.argv[1:]
from pierfe.engine.process import Worker
from pierfe.sweeps import case, runner
run_case = case.run_case
case.run_case = lambda pier, job, which: os._exit(9) if which[0] == 10 else run_case(pier, job, which)
runner.serve()
"""


def wait_for(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.02)
    pytest.fail("It never happened.")


def gone(processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            if process.status() != psutil.STATUS_ZOMBIE:
                return False
    return True


def journalled(folder):
    path = folder / "journal.jsonl"
    return path.read_text().split("\n")[1:-1] if path.exists() else []


def test_a_case_that_kills_its_process_is_a_row_and_workers_change_nothing(swept_text, monkeypatch, request):
    pier = pierfe.loads(swept_text)
    monkeypatch.setattr(pool, "START", CRASHING)
    results = pierfe.sweep(pier, workers=2)
    assert "killed its process twice (exit status 9)" in results.cases["reason"][11]
    assert results.probabilities["unknown"].tolist() == [1]
    request.getfixturevalue("ran")
    others, alone = results.cases.drop(11), pierfe.sweep(pier).cases.drop(11)
    assert others["sway"].to_numpy() == pytest.approx(alone["sway"], rel=1e-12)


def test_a_crash_of_the_solver_is_a_row(swept_text, ran, monkeypatch):
    ask = Worker.ask

    def crash_in_one_case(worker, *request):
        if ran[-1] == 1:
            worker.process.kill()
            worker.process.wait()
        return ask(worker, *request)

    monkeypatch.setattr(Worker, "ask", crash_in_one_case)
    cases = pierfe.sweep(pierfe.loads(swept_text), samples=3).cases
    assert cases["converged"].tolist() == [True, False, True]
    assert "OpenSees stopped without an answer" in cases["reason"][2]


def test_processes_that_cannot_start_are_not_taken_for_failed_cases(swept_text, monkeypatch, tmp_path):
    monkeypatch.setattr(pool, "START", "import absent_module")
    with pytest.raises(pierfe.AnalysisError, match="absent_module"):
        pierfe.sweep(pierfe.loads(swept_text), workers=1, out=tmp_path)
    assert not journalled(tmp_path)


@pytest.mark.skipif(sys.platform == "win32", reason="It sends POSIX signals.")
def test_ctrl_c_and_a_kill_leave_nothing_running_and_lose_nothing(swept_text, ran, tmp_path):
    (tmp_path / "post.toml").write_text(swept_text)
    (tmp_path / "unguarded.py").write_text("import pierfe\npierfe.sweep('post.toml', samples=9999, workers=1, out='.')")
    command = ["-m", "pierfe", "sweep", "post.toml", "--samples", "9999", "--workers", "1", "--out", "."]
    kept = []
    for arguments, stop, status in ((command, signal.SIGINT, 130), (["unguarded.py"], signal.SIGKILL, -9)):
        with subprocess.Popen(
            [sys.executable, *arguments],
            cwd=tmp_path,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job inherits it ignored.
        ) as process:
            try:
                wait_for(lambda: len(journalled(tmp_path)) > len(kept) + 2)  # noqa: B023
                children = psutil.Process(process.pid).children(recursive=True)
                os.killpg(process.pid, stop)
                assert process.wait(60) == status
            finally:
                process.kill()
        assert len(children) >= 2
        wait_for(lambda: gone(children))  # noqa: B023
        assert journalled(tmp_path)[: len(kept)] == kept
        kept = journalled(tmp_path)
    count = max(json.loads(line)["case"] for line in kept) + 3
    assert pierfe.sweep(tmp_path / "post.toml", samples=count, out=tmp_path).converged
    assert sorted(json.loads(line)["case"] for line in journalled(tmp_path)) == list(range(count))
    assert len(ran) == count - len(kept)


@pytest.fixture
def dask(tmp_path_factory):
    """The address of a scheduler, and the processes of its two workers."""
    distributed = pytest.importorskip("distributed")
    folder = tmp_path_factory.mktemp("dask")
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(role, *arguments):
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *loopback]
            process = stack.enter_context(subprocess.Popen(command, cwd=folder))
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", "0", "--scheduler-file", "address.json")
        written = folder / "address.json"
        wait_for(lambda: written.exists() and written.read_text().endswith("}"))
        address = json.loads(written.read_text())["address"]
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", ".") for _ in "ab"]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, workers


def test_a_cluster_that_loses_a_worker_gives_the_same_table(swept_text, dask, ran, tmp_path, monkeypatch):
    address, workers = dask
    (tmp_path / "bed.csv").write_text("y,z\n-5,-7\n5,-6\n")
    pier = pierfe.loads(swept_text.replace("seabed = -6.0", 'seabed = "bed.csv"'), tmp_path)
    (tmp_path / "bed.csv").unlink()
    with pytest.raises(pierfe.InputError, match=r"The worker at tcp://127\.0\.0\.1.* started by pierfe 0\.0"):
        cluster.connect(address, replace(Plan(pier).job, versions="pierfe 0.0")).__enter__()

    add, children = Journal.add, []

    def add_and_kill(journal, outcome):
        add(journal, outcome)
        if len(journalled(tmp_path)) == SAMPLES // 4:
            for worker in workers:
                children.extend(wait_for(lambda: psutil.Process(worker.pid).children(recursive=True)))  # noqa: B023
            workers[0].kill()

    monkeypatch.setattr(Journal, "add", add_and_kill)
    there = pierfe.sweep(pier, samples=SAMPLES, scheduler=address, out=tmp_path)
    monkeypatch.setattr(Journal, "add", add)
    assert (there.converged, len(journalled(tmp_path)), ran) == (True, SAMPLES, [])
    assert workers[0].wait(60) != 0
    wait_for(lambda: gone(children))
    here = pierfe.sweep(pier, samples=SAMPLES).cases
    assert there.cases.drop(columns="sway").equals(here.drop(columns="sway"))
    assert there.cases["sway"].to_numpy() == pytest.approx(here["sway"], rel=1e-12)


def test_a_scheduler_that_does_not_answer_is_named(swept_text, monkeypatch, tmp_path):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECTING", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(pierfe.InputError, match=f"No Dask scheduler answers at {address}"):
            pierfe.sweep(pierfe.loads(swept_text), scheduler=address, out=tmp_path / "out")
        with pytest.raises(pierfe.InputError, match="HOST:8786"):
            pierfe.sweep(pierfe.loads(swept_text), scheduler="127.0.0.1")
        monkeypatch.setitem(sys.modules, "distributed", None)
        with pytest.raises(pierfe.InputError, match=r"pierfe\[cluster\]"):
            pierfe.sweep(pierfe.loads(swept_text), scheduler=address)
    assert not (tmp_path / "out").exists()
