"""Measure speed and peak memory against the targets in docs/performance.md. Linux only.

    python scripts/benchmark.py [one] [building] [clash] [configurator]

Times are of whole processes, with bytecode compiled as an installation has it. T is that of importing cadquery.
"""

import compileall
import contextlib
import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil

import bsfgeom

ROOT = Path(__file__).resolve().parents[1]
BSFGEOM = [sys.executable, "-m", "bsfgeom"]
SECTIONS = {225: (350, 500), 300: (350, 550), 450: (400, 650), 700: (550, 850), 1100: (650, 1050)}
IFCCLASH = """
import logging, sys
from ifcclash.ifcclash import Clasher, ClashSettings
settings = ClashSettings()
settings.logger, settings.output = logging.getLogger("clash"), sys.argv[2]
clasher = Clasher(settings)
classes = "IfcReinforcingBar, IfcDiscreteAccessory, IfcMechanicalFastener"
steel = [{"file": sys.argv[1], "mode": "i", "selector": classes}]
clasher.clash_sets = [{"name": "steel", "a": steel, "mode": "intersection", "tolerance": 0.0001, "check_all": True}]
clasher.clash()
clasher.export()
"""


def measured(*command):
    """Seconds, and the peak in MiB of the memory of the process and its workers together."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen([str(part) for part in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while True:
        try:
            status = process.wait(0.2 if peak else 0.1)
            break
        except psutil.TimeoutExpired:
            with contextlib.suppress(psutil.Error):
                peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True))))
    if status:
        sys.exit(f"exit status {status} from {command}")
    return time.perf_counter() - start, peak / 2**20


def median_time(*command, runs=5):
    def once():
        start = time.perf_counter()
        subprocess.run([str(part) for part in command], capture_output=True, check=True)
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(runs))


def building(path, count, *, own_loads=False):
    """50 types: 35 on columns, 10 in beams and 5 in walls. With `own_loads`, no two loads are the same."""
    rows = []
    for i in range(count):
        n, step = i % 50, i % 50 // 5
        capacity = list(SECTIONS)[n % 5]
        width, height = SECTIONS[capacity]
        row = {
            "load": 0.9 * capacity - own_loads * (i // 50) / 10,
            "beam_width": width + 20 * step,
            "beam_height": height + 10 * step,
        }
        if n < 35:
            row |= {"column_concrete": "C45/55"}
        elif n < 45:
            row |= {"kind": "beam-beam", "support_width": width + 300, "support_height": height + 200}
        else:
            row = {
                "kind": "wall-joint",
                "wall_thickness": 180,
                "joint_length": 100 * n - 2000,
                "grout": "C40/50",
                "shear_parallel": 90,
            }
        rows.append({"id": f"C{i + 1}"} | row)
    with path.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def tell(job, result, target, met):
    print(f"| {job} | {result} | {target} | {'' if met is None else 'met' if met else 'MISSED'} |", flush=True)


def one(folder, unit):
    example = ROOT / "examples" / "bsf700.toml"
    seconds = median_time(*BSFGEOM, "check", example, runs=9)
    tell("`check`, one connection", f"{seconds:.2f} s, {seconds / unit:.2f} T", "0.25 T", seconds <= unit / 4)
    seconds = median_time(*BSFGEOM, "build", example, "-o", folder / "one", runs=3)
    tell(
        "`build`, one connection, every output",
        f"{seconds:.1f} s, {seconds / unit:.1f} T",
        "2.5 T",
        seconds <= 2.5 * unit,
    )


def buildings(folder, unit):
    def built(name, count, *options, own_loads=False):
        seconds, memory = measured(
            *BSFGEOM, "build", building(folder / "b.csv", count, own_loads=own_loads), "-o", folder / name, *options
        )
        return seconds, memory, f"{seconds:.1f} s, {seconds / unit:.1f} T, {memory:.0f} MiB"

    only = ("--only", "ifc,schedule,bvbs")
    seconds, memory, said = built("a", 1000, *only)
    assert len(json.loads((folder / "a" / "result.json").read_text())["types"]) == 50
    tell(
        "1,000 connections of 50 types, `--only ifc,schedule,bvbs`",
        said,
        "9 T, 1 GiB",
        seconds <= 9 * unit and memory <= 1024,
    )
    longer, more, said = built("b", 1000)
    tell("The same, every output", said, "30 T, 2 GiB", longer <= 30 * unit and more <= 2048)
    longer, more, said = built("c", 10_000, *only)
    said += f"; {longer / seconds:.1f} and {more / memory:.1f} times"
    tell(
        "10,000 connections of 50 types, `--only ifc,schedule,bvbs`",
        said,
        "11 times 1,000",
        longer <= 11 * seconds and more <= 11 * memory,
    )
    tell(
        "1,000 connections with 905 different inputs, `--only ifc,schedule,bvbs`",
        built("d", 1000, *only, own_loads=True)[2],
        "none",
        None,
    )


def clash(folder, _):
    bsfgeom.build(building(folder / "clash.csv", 100), folder / "clash", only=["ifc"], workers=os.cpu_count())
    model = folder / "clash" / "model.ifc"
    ours = median_time(*BSFGEOM, "clash", model)
    theirs = median_time(sys.executable, "-c", IFCCLASH, model, folder / "clashes.json", runs=1)
    said = f"{ours:.1f} s; IfcClash {theirs:.0f} s, {theirs / ours:.0f} times"
    tell("`clash`, 100 connections of 50 types", said, "20 times", theirs >= 20 * ours)


def live(*_):
    from browser import chromium, configurator

    # From the keystroke to the frame after the new checks and model are drawn.
    change = """load => new Promise(done => {
        const start = performance.now(), input = document.getElementById("field-load");
        new MutationObserver((_, watcher) => {
            watcher.disconnect();
            requestAnimationFrame(() => { viewer.gl.finish(); done(performance.now() - start); });
        }).observe(document.querySelector("#checks tbody"), {childList: true});
        input.value = load;
        input.dispatchEvent(new Event("input"));
    })"""
    with chromium() as browser, configurator() as address:
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(address)
        page.wait_for_selector("#checks tbody tr")
        times = [page.evaluate(change, str(load)) for load in range(110, 700, 28)]
    median = statistics.median(times)
    tell(
        "Configurator, a changed load", f"median {median:.0f} ms, longest {max(times):.0f} ms", "500 ms", median <= 500
    )


def main():
    parts = {"one": one, "building": buildings, "clash": clash, "configurator": live}
    if not set(sys.argv[1:]) <= parts.keys():
        sys.exit(__doc__)
    compileall.compile_dir(Path(bsfgeom.__file__).parent, quiet=1)
    unit = median_time(sys.executable, "-c", "import cadquery")
    print(f"T = {unit:.2f} s on {os.cpu_count()} cores\n\n| Job | Measured | Target | |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or parts:
            parts[name](Path(folder), unit)


if __name__ == "__main__":
    main()
