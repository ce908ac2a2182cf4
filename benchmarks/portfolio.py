"""The command line beside release 4efde48, which is taken from git and run in turn with it.

python benchmarks/portfolio.py                      portfolios of 2,000, 10,000 and 100,000 elements
python benchmarks/portfolio.py 1000000 site.toml    portfolios of other sizes, or a case assessed to JSON
python benchmarks/portfolio.py 1000 --probability   with the sampled forecast
python benchmarks/portfolio.py --alone              without the release

A portfolio is the invented stock of validation/stock.py, from CSV to all default outputs. Memory is the greatest sum
over the command's processes, polled ten times a second. Both programs start with their bytecode compiled. A case, or a
portfolio of up to 10,000 rows, is run five times by each in turn, and the median is given.
"""

import argparse
import csv
import io
import os
import runpy
import subprocess
import sys
import tempfile
import time
import tomllib
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).parents[1]
STOCK = runpy.run_path(str(ROOT / "validation" / "stock.py"))
RELEASE = "4efde48"
TURNS, SHORT_ROWS = 5, 10_000


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    gigabytes: float

    def __str__(self):
        return f"{self.seconds:.1f} s, {self.cpu_seconds:.1f} s of CPU, {self.gigabytes:.2f} GB"


def release_in(folder):
    """Unpack the release, with the metadata by which it finds its plugins. Returns its search path."""
    archive = subprocess.run(["git", "archive", "--format=zip", RELEASE], cwd=ROOT, capture_output=True, check=True)
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    project = tomllib.loads((folder / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (info := folder / "engine" / f"rebarlife-{project['version']}.dist-info").mkdir()
    (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: rebarlife\nVersion: {project['version']}\n")
    with (info / "entry_points.txt").open("w") as file:
        for group, points in project["entry-points"].items():
            print(f"[{group}]", *(f"{name} = {target}" for name, target in points.items()), sep="\n", file=file)
    return os.pathsep.join(str(folder / root) for root in ("engine", "plugins", "templates"))


def timed(words, environment):
    start, cpu_before, peak = time.perf_counter(), sum(os.times()[2:4]), 0
    process = psutil.Popen(
        [sys.executable, "-m", "rebarlife", *words],
        env=environment,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in (process, *process.children(recursive=True))))
        time.sleep(0.1)
    if process.returncode:
        sys.exit(f"rebarlife {' '.join(map(str, words))} exited with {process.returncode}.")
    return Cost(time.perf_counter() - start, sum(os.times()[2:4]) - cpu_before, peak / 1e9)


def portfolio(rows, options, folder, environment):
    if not (table := folder / f"{rows}.csv").exists():
        STOCK["write_csv"](table, rows)
    with tempfile.TemporaryDirectory(dir=folder) as name:
        cost = timed(["portfolio", table, "-o", output := Path(name) / "out", *options], environment)
        with (output / "elements.csv").open(encoding="utf-8", newline="") as file:
            if (ranked := sum(1 for _ in csv.reader(file)) - 1) != rows:
                sys.exit(f"Only {ranked} of {rows} rows were ranked.")
    return cost


def case(file, options, folder, environment):
    return timed(["assess", file, "--json", folder / "result.json", *options], environment)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("jobs", nargs="*", default=["2000", "10000", "100000"], metavar="ROWS|CASE")
    parser.add_argument("--probability", action="store_true")
    parser.add_argument("--alone", action="store_true")
    asked = parser.parse_args()
    options = ["--probability"] if asked.probability else []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours = os.environ | {"PYTHONPYCACHEPREFIX": str(folder / "bytecode"), "PYTHONDONTWRITEBYTECODE": ""}
        programs = [ours] if asked.alone else [ours, ours | {"PYTHONPATH": release_in(folder / "release")}]
        for environment in programs:
            portfolio(3, options, folder, environment)
        print(f"{psutil.cpu_count()} cores")
        for job in asked.jobs:
            run, what = (portfolio, int(job)) if job.isdigit() else (case, job)
            turns = 1 if (job.isdigit() and int(job) > SHORT_ROWS) or asked.probability else TURNS
            costs = [[run(what, options, folder, environment) for environment in programs] for _ in range(turns)]
            cost, *earlier = (sorted(own)[turns // 2] for own in zip(*costs, strict=True))
            print(f"{f'{what:,} elements' if job.isdigit() else job}: {cost}", flush=True)
            for old in earlier:
                ratios = (
                    f"{old.seconds / cost.seconds:.1f} times the time, {old.cpu_seconds / cost.cpu_seconds:.1f} the CPU"
                )
                print(f"  release {RELEASE}: {old}; {ratios}", flush=True)


if __name__ == "__main__":
    main()
