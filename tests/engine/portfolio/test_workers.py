"""Results do not depend on who works them out, and a lost worker loses nothing."""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from types import SimpleNamespace

import pytest
from attrs import evolve
from distributed import LocalCluster

import rebarlife
from cases import case, column, corroding, seen
from rebarlife.plugin import Check, hookimpl
from rebarlife.portfolio.running import job
from rebarlife.portfolio.running.workers import Processes, WorkerError
from rebarlife.stages.forecast import Settings

DIES_ONCE = "mark.exists() or (mark.touch(), os._exit(9))"
ALIKE = case(*(corroding(0.2 + n / 20, id=f"E{n}") for n in range(12)))


def test_chunk_size_changes_no_digit(stock):
    section, bars = {"diameter_mm": 500, "cover_mm": 32}, {"face": "ring", "diameter_mm": 20}
    circular = case(*(column(id=f"C{n}", section=section, bars=[bars | {"count": n}]) for n in range(8, 14)))
    together, apart = (rebarlife.review([stock, circular], workers=1, chunk_size=size) for size in (None, 1))
    assert (together.elements, len(together.refused)) == (apart.elements, 0)


def test_workers_get_the_plugin_file_and_one_may_die(tripwire, tmp_path):
    registry = rebarlife.load_registry([tripwire(DIES_ONCE)])
    pooled = rebarlife.review(ALIKE, registry=registry, workers=2, chunk_size=3)
    assert (tmp_path / "mark").exists()
    assert pooled.elements == rebarlife.review(ALIKE, registry=registry, workers=1).elements
    assert set(pooled.elements.column("wire.demand")) == {1984}


def test_work_that_kills_every_worker_ends_in_a_clear_error():
    with pytest.raises(WorkerError, match="died twice"), Processes(2) as pool:
        list(pool.run([partial(os._exit, 9)] * 2))


def test_this_process_does_its_own_tasks_once_though_a_worker_dies(tmp_path):
    dies_once = partial(eval, DIES_ONCE.replace("os.", "__import__('os')."), {"mark": tmp_path / "mark"})
    with Processes(2) as pool:
        found = list(pool.run([dies_once, os.getpid], own=[os.getpid]))
    assert (len(found), found.count(os.getpid()), found.count(True)) == (3, 1, 1)


def test_a_dask_cluster_gives_the_same_though_a_worker_is_killed(tripwire, tmp_path):
    plugin = tripwire(DIES_ONCE)
    registry = rebarlife.load_registry([plugin])
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    loopback = {"scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}, "worker_dashboard_address": None}
    with LocalCluster(local_directory=str(tmp_path), silence_logs=50, **options, **loopback) as cluster:
        first = set(cluster.scheduler.workers)
        spread = rebarlife.review(ALIKE, registry=registry, scheduler=cluster.scheduler_address, chunk_size=2)
        assert len(first - set(cluster.scheduler.workers)) >= 1
    assert spread.elements == rebarlife.review(ALIKE, registry=registry, workers=1).elements


def test_a_worker_without_the_plugin_file_is_sent_it_and_another_release_is_refused(tripwire):
    plugin = tripwire("pass")
    sent = evolve(job.job_for(rebarlife.load_registry([plugin]), Settings()), loaded=None)
    plugin.unlink()
    assert "trip.wire" in sent.registry.models
    with pytest.raises(WorkerError, match="Install the same"):
        _ = evolve(sent, release=("rebarlife 0.0.1",)).registry


def test_a_plugin_that_is_a_python_object_keeps_the_work_here():
    def rebarlife_checks():
        return [Check(id="age", title="Age", kind="service", demand="built_year", resistance="year")]

    registry = rebarlife.load_registry([SimpleNamespace(rebarlife_checks=hookimpl(rebarlife_checks))])
    review = rebarlife.review(case(seen(), seen(id="E2")), registry=registry, workers=2, chunk_size=1)
    assert review.elements.column("age.status") == ["pass", "pass"]


def test_a_script_needs_no_main_guard(tmp_path, saved):
    saved("a.json", seen(), seen(id="E2"))
    script = (
        "import rebarlife\nprint('start')\nprint(len(rebarlife.review('a.json', workers=2, chunk_size=1).elements))"
    )
    (tmp_path / "script.py").write_text(script)
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.stdout.split(), done.stderr) == (["start", "2"], "")


@pytest.mark.skipif(sys.platform == "win32", reason="signals to a process group")
def test_ctrl_c_stops_the_workers_and_writes_nothing(tmp_path, saved, tripwire):
    saved("a.json", seen(), seen(id="E2"))
    plugin = tripwire("mark.mkdir(exist_ok=True); (mark / str(os.getpid())).touch(); time.sleep(300)")
    words = ["portfolio", "a.json", "-o", "out", "--workers", "2", "--chunk-size", "1", "--plugin", str(plugin)]
    # A test run in the background inherits an ignored Ctrl-C.
    heed = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    command = [sys.executable, "-c", f"{heed}; from rebarlife.cli import main; main()", *words]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, start_new_session=True) as process:
        deadline = time.monotonic() + 120
        while len(list(tmp_path.glob("mark/*"))) < 2 and process.poll() is None and time.monotonic() < deadline:
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGINT)
        said = process.communicate(timeout=60)[1]
    assert (process.returncode, "Traceback" in said, (tmp_path / "out").exists()) == (130, False, False)
    for worker in tmp_path.glob("mark/*"):
        with pytest.raises(ProcessLookupError):
            os.kill(int(worker.name), 0)
