"""Run the manual's Python examples with another Python, such as one that has only the wheel, and type-check them.

python scripts/doc_examples.py PYTHON
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main(python):
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT / "examples", Path(folder, "examples"))
        pages = (path.read_text("utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))))
        examples = [code for page in pages for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL)]
        names = [f"example_{number}.py" for number in range(len(examples))]
        for name, code in zip(names, examples, strict=True):
            Path(folder, name).write_text(code, "utf-8")
            subprocess.run([python, name], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        mypy = [sys.executable, "-m", "mypy", "--strict", "--python-executable", python]
        return subprocess.call([*mypy, *names, "examples/rebuild_bars.py"], cwd=folder)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
