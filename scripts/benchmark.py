"""Measure speed and peak memory against the targets in docs/performance.md. Linux only.

    python scripts/benchmark.py [one] [refusals] [building] [model] [forces] [clash] [configurator]

Times are of whole processes, with bytecode compiled as an installation has it. T is that of importing cadquery.
"""

import compileall
import contextlib
import csv
import itertools
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
import xlsxwriter

import bsfgeom

ROOT = Path(__file__).resolve().parents[1]
BSFGEOM = [sys.executable, "-m", "bsfgeom"]
IMPORT = [sys.executable, "-c", "import cadquery"]
SECTIONS = {225: (350, 500), 300: (350, 550), 450: (400, 650), 700: (550, 850), 1100: (650, 1050)}
REFUSED = [
    {"load": 450, "beam_width": 300, "beam_height": 480},
    {"load": 700, "beam_width": 400, "beam_height": 600},
    {"load": 200, "beam_width": 220, "beam_height": 400},
    {"load": 280, "beam_width": 350, "beam_height": 550, "column_depth": 150},
    {
        "load": 280,
        "beam_width": 350,
        "beam_height": 550,
        "kind": "beam-beam",
        "support_width": 250,
        "support_height": 600,
    },
]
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
    """Seconds, and the peak in MiB of the memory of the process and its workers together, shared pages counted once."""
    start, peak = time.perf_counter(), 0
    process = psutil.Popen([str(part) for part in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while True:
        try:
            status = process.wait(0.5 if peak else 0.1)
            break
        except psutil.TimeoutExpired:
            with contextlib.suppress(psutil.Error):
                peak = max(peak, sum(p.memory_full_info().pss for p in (process, *process.children(recursive=True))))
    if status:
        sys.exit(f"exit status {status} from {command}")
    return time.perf_counter() - start, peak / 2**20


def median_time(*command, runs=5):
    def once():
        start = time.perf_counter()
        subprocess.run([str(part) for part in command], capture_output=True, check=True)
        return time.perf_counter() - start

    return statistics.median(once() for _ in range(runs))


def against_t(*command, runs):
    """The median seconds of a short job, and those of T. The two take turns, so that both meet the same machine."""
    pairs = [(median_time(*command, runs=3), median_time(*IMPORT, runs=1)) for _ in range(runs)]
    return map(statistics.median, zip(*pairs, strict=True))


def building(path, count, *, heavier=()):
    """20 sections: 16 on columns and 4 in beams. Every load is different, from 55 to 95 % of the section's unit."""
    rng, rows = random.Random(1), []
    for i in range(count):
        n, step = i % 20, i % 20 // 5
        capacity = list(SECTIONS)[n % 5]
        width, height = SECTIONS[capacity]
        load = round(capacity * rng.uniform(0.55, 0.95) + i / 1e4, 4) + 0.04 * capacity * (i in heavier)
        row = {"id": f"C{i + 1}", "load": load, "beam_width": width + 50 * step, "beam_height": height + 50 * step}
        if n % 6 == 1:
            row |= {"kind": "beam-beam", "support_width": width + 400, "support_height": height + 350}
        else:
            row |= {"column_concrete": "C45/55"}
        rows.append(row)
    with path.open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def tell(job, result, target, met):
    print(f"| {job} | {result} | {target} | {'' if met is None else 'met' if met else 'MISSED'} |", flush=True)


def timed(job, seconds, unit, most, more=""):
    tell(job, f"{seconds:.2f} s, {seconds / unit:.2f} T{more}", f"{most:g} T", seconds <= most * unit)


def one(folder, unit):
    example = ROOT / "examples" / "bsf700.toml"
    timed("`check`, one connection", *against_t(*BSFGEOM, "check", example, runs=5), 0.3)
    seconds = statistics.median(measured(*BSFGEOM, "build", example, "-o", folder / f"one{k}")[0] for k in range(3))
    timed("`build`, one connection, every output", seconds, unit, 2.5)
    times = [refusal(folder, row, runs=3) for row in REFUSED]
    job = f"A refusal with its remedy, on one core: the longest of {len(times)}"
    timed(job, max(times), unit, 0.5, f"; median {statistics.median(times) / unit:.2f} T")


def refusal(folder, row, runs=1):
    """Its seconds; or None where the row passes."""
    lines = (f"{key} = {value!r}\n" for key, value in ({"id": "B1"} | row).items())
    (folder / "no.toml").write_text("[[connection]]\n" + "".join(lines))
    command, times = [*BSFGEOM, "check", folder / "no.toml", "--workers", "1"], []
    for _ in range(runs):
        start = time.perf_counter()
        done = subprocess.run(command, capture_output=True, check=False)
        times.append(time.perf_counter() - start)
        if not done.returncode:
            return None
        assert done.returncode == 1, row
    return statistics.median(times)


def refusals(folder, unit):
    """The sweep's first hundred BSF connections that have a tight section or given main bars."""
    from sweep import random_connection

    rows = [row for row, roomy in map(random_connection, range(1, 600)) if not roomy and "load" in row][:100]
    times = sorted(filter(None, (refusal(folder, row) for row in rows)))
    within = sum(seconds <= 0.5 * unit for seconds in times)
    said = f"median {statistics.median(times) / unit:.2f} T, longest {times[-1] / unit:.2f} T; {within} within 0.5 T"
    tell(f"The same for {len(times)} random refusals", said, "", None)


def buildings(folder, unit):
    seconds, memory = measured(*BSFGEOM, "build", building(folder / "b.csv", 1000), "-o", folder / "b")
    types = len(json.loads((folder / "b" / "result.json").read_text())["types"])
    said = f"{seconds:.1f} s, {seconds / unit:.1f} T, {memory:.0f} MiB; {types} types"
    job = "1,000 connections in 20 sections, every load different, every output"
    tell(job, said, "15 T, 1 GiB", seconds <= 15 * unit and memory <= 1024)
    (folder / "later.toml").write_text('[project]\nrevision = "B"\n')
    later = [building(folder / "b.csv", 1000, heavier=(3, 500, 901)), "--settings", folder / "later.toml"]
    again, _ = measured(*BSFGEOM, "build", *later, "-o", folder / "b")
    said = f"{again:.1f} s, {again / seconds:.2f} of that time"
    tell("The same again as revision B, after three loads change", said, "0.5", again <= seconds / 2)


def model(folder, unit):
    host = Path(os.environ.get("BSFGEOM_EXTERNAL", ROOT.parent / "shared")) / "models" / "revit2017_10storey.ifc"
    if not host.exists():
        return print(f"{host.name} is absent: see BSFGEOM_EXTERNAL in docs/verification.md.")
    (folder / "joints.toml").write_text("[defaults]\nload = 120\n")
    scan = measured(*BSFGEOM, "scan", host, "-o", folder / "joints.csv")[0]
    check = measured(*BSFGEOM, "check", folder / "joints.csv", "--model", host)[0]
    return timed("`scan` and `check --model` of a ten-storey frame with 558 beam ends", scan + check, unit, 12)


def beam_forces():
    """A table as ETABS exports it: 500 beams of 7.2 m, each with 20 combinations at 10 stations."""
    rng = random.Random(1)
    yield ["TABLE:  Element Forces - Beams"]
    yield ["Story", "Beam", "Unique Name", "Output Case", "Case Type", "Station", "P", "V2", "V3", "T", "M2", "M3"]
    yield ["", "", "", "", "", "m", "kN", "kN", "kN", "kN-m", "kN-m", "kN-m"]
    for beam, case in itertools.product(range(500), range(20)):
        names, line_load = [f"Story{beam // 50}", f"B{beam % 50}", beam, f"ULS{case}"], rng.uniform(20, 80)
        for x in (0.25 + 6.7 * k / 9 for k in range(10)):
            shear, moment = line_load * (x - 3.6), line_load * x * (7.2 - x) / 2
            yield [*names, "Combination", x, 0, shear, 0, 0, 0, moment]


def forces(folder, unit):
    with (folder / "forces.csv").open("w", newline="") as stream:
        csv.writer(stream).writerows(beam_forces())
    with xlsxwriter.Workbook(folder / "forces.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(beam_forces()):
            sheet.write_row(number, 0, row)
    for kind in ("csv", "xlsx"):
        seconds, memory = measured(*BSFGEOM, "loads", folder / f"forces.{kind}", "-o", folder / f"from_{kind}.csv")
        said = f"{seconds:.1f} s, {seconds / unit:.1f} T, {memory:.0f} MiB"
        tell(f"`loads`, 100,000 rows of forces in .{kind}", said, "", None)


def clash(folder, _):
    bsfgeom.build(building(folder / "clash.csv", 100), folder / "clash", only=["ifc"], workers=os.cpu_count())
    model = folder / "clash" / "model.ifc"
    ours = median_time(*BSFGEOM, "clash", model)
    theirs = median_time(sys.executable, "-c", IFCCLASH, model, folder / "clashes.json", runs=1)
    said = f"{ours:.1f} s; IfcClash {theirs:.0f} s, {theirs / ours:.0f} times"
    tell("`clash`, 100 connections", said, "20 times", theirs >= 20 * ours)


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
    parts = {
        "one": one,
        "refusals": refusals,
        "building": buildings,
        "model": model,
        "forces": forces,
        "clash": clash,
        "configurator": live,
    }
    if not set(sys.argv[1:]) <= parts.keys():
        sys.exit(__doc__)
    compileall.compile_dir(Path(bsfgeom.__file__).parent, quiet=1)
    print(f"On {os.cpu_count()} cores\n\n| Job | Measured | Target | |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in dict.fromkeys(sys.argv[1:] or parts):
            unit = median_time(*IMPORT)  # anew, since a shared machine's speed drifts
            tell("T", f"{unit:.2f} s", "", None)
            parts[name](Path(folder), unit)


if __name__ == "__main__":
    main()
