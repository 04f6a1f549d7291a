"""Make the manual's pictures in docs/images. It needs Chromium.

python scripts/pictures.py
"""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

from browser import chromium, configurator
from PIL import Image

from bsfgeom import jobs
from bsfgeom.export.drawings import drawing_pages
from bsfgeom.export.paper.svg import as_svg
from bsfgeom.export.paper.typeset import as_pngs
from bsfgeom.inputs.read import read_input

ROOT = Path(__file__).resolve().parents[1]


def save(name, png):
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    picture.thumbnail((1600, 1600), Image.LANCZOS)
    (ROOT / "docs" / "images").mkdir(parents=True, exist_ok=True)
    picture.save(ROOT / "docs" / "images" / name, optimize=True)


def building(folder):
    """The page of the walk-through."""
    model, joints, loads = ROOT / "examples" / "frame.ifc", folder / "joints.csv", folder / "loads.csv"
    (folder / "joints.toml").write_text('[project]\nname = "Two-storey frame"\n')
    for command in (
        ["scan", model, "-o", joints],
        ["loads", ROOT / "examples" / "frame_forces.csv", "-o", loads, "--combine", "1.35*Dead + 1.5*Live"],
        ["build", joints, "--model", model, "--loads", loads, "-o", folder / "frame", "--only", "html"],
    ):
        subprocess.run([sys.executable, "-m", "bsfgeom", *command], check=True, capture_output=True)
    return folder / "frame" / "index.html"


def main():
    with tempfile.TemporaryDirectory() as folder, chromium() as browser, configurator() as address:
        job = jobs.build(read_input(ROOT / "examples" / "bsf700.toml"), Path(folder), jobs.Options(only="html")).job
        sheet = drawing_pages(job, job.types[0])[0]
        save("drawing.png", *as_pngs([as_svg(sheet.canvas, (0, 0, *sheet.size))], job.made))
        page = browser.new_page(viewport={"width": 1400, "height": 820}, device_scale_factor=2)
        page.goto((Path(folder) / "index.html").as_uri())
        page.add_style_tag(content=".hint { display: none }")
        save("bsf700.png", page.locator("#canvas").screenshot())
        page.goto(building(Path(folder)).as_uri())
        save("building.png", page.screenshot())
        page.goto(address)
        page.locator("#upload").set_input_files(ROOT / "tests" / "cases" / "car_park_as_kept.xlsx")
        page.wait_for_selector("#totals:has-text('all pass')", timeout=120_000)
        page.evaluate("tell([]); byId('columns').open = false")
        save("configurator.png", page.screenshot())


if __name__ == "__main__":
    main()
