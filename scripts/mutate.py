"""Show that the tests can fail: change factors, signs and catalogue figures one at a time, in a copy.

python scripts/mutate.py [--count 120] [--seed 1]
"""

import argparse
import io
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import tokenize
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TESTS = ["tests/design", "tests/ec2", "tests/test_catalog.py"]
SIGNS = {"+": "-", "-": "+", "*": "/", "/": "*", "<=": ">", ">=": "<", "<": ">", ">": "<", "max": "min", "min": "max"}
FIGURE = r"(?<![\w.#])[0-9]+(?:\.[0-9]+)?(?![0-9.])"


def larger(text):
    value = float(text)
    return str(max(round(value * 1.1), int(value) + 1)) if text.isdigit() else f"{value * 1.1 + 0.01:.4f}"


def in_python(text):
    """Each change as its line, its column, what stands there, and what is put there."""
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        (line, column), word = token.start, token.string
        spaced = token.line[column - 1 : column] == " " == token.line[column + len(word) : column + len(word) + 1]
        if token.type == tokenize.NUMBER and "_" not in word:
            yield line, column, word, larger(word)
        elif word in SIGNS and (spaced or word.isalpha()):
            yield line, column, word, SIGNS[word]
        elif token.type == tokenize.STRING and re.fullmatch(r'f?"[\w{}.,() ]*( [-+*/] |\*\*)[-+*/\w{}.,() ]*"', word):
            for found in re.finditer(rf"{FIGURE}|(?<= )[-+*/](?= )|\bm(?:ax|in)(?=\()", word):
                yield line, column + found.start(), found[0], SIGNS.get(found[0]) or larger(found[0])


def in_catalogue(text):
    for line, words in enumerate(text.splitlines(), 1):
        for values in re.finditer(r'values = \[[^]"]*\]|\b[NVv] = "[^"]*"', words):
            for found in re.finditer(FIGURE, values[0]):
                yield line, values.start() + found.start(), found[0], larger(found[0])


def survives(change):
    name, line, column, old, new = change
    with tempfile.TemporaryDirectory() as folder:
        for part in ("bsfgeom", "catalog", "tests", "scripts", "examples"):
            shutil.copytree(ROOT / part, Path(folder) / part, ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", folder)
        lines = (ROOT / name).read_text("utf-8").splitlines(keepends=True)
        lines[line - 1] = lines[line - 1][:column] + new + lines[line - 1][column + len(old) :]
        (Path(folder) / name).write_text("".join(lines), "utf-8")
        external = os.environ.get("BSFGEOM_EXTERNAL", str(ROOT.parent / "shared"))
        environment = os.environ | {"PYTHONPATH": folder, "BSFGEOM_EXTERNAL": external}
        command = [sys.executable, "-m", "pytest", "-xq", *TESTS]
        try:
            return not subprocess.run(
                command, cwd=folder, env=environment, capture_output=True, timeout=300, check=False
            ).returncode
        except subprocess.TimeoutExpired:
            return False


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=120)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int, default=os.cpu_count())
    options, sample = parser.parse_args(), []
    if not survives(("catalog/bsf.toml", 1, 0, "", "")):
        sys.exit("The tests fail without any change.")
    for pattern, changes in (
        ("bsfgeom/ec2/*.py", in_python),
        ("bsfgeom/design/*.py", in_python),
        ("catalog/*.toml", in_catalogue),
    ):
        found = [
            (path.relative_to(ROOT).as_posix(), *c)
            for path in sorted(ROOT.glob(pattern))
            for c in changes(path.read_text("utf-8"))
        ]
        sample += random.Random(options.seed).sample(found, min(len(found), options.count // 3))
    survivors = 0
    with ThreadPoolExecutor(options.workers) as pool:
        for (name, line, column, old, new), survived in zip(sample, pool.map(survives, sample), strict=True):
            survivors += survived
            if survived:
                print(f"survived: {name}:{line}:{column + 1}: {old} -> {new}", flush=True)
    print(f"{survivors} of {len(sample)} changes survived")
    return int(survivors > 0)


if __name__ == "__main__":
    sys.exit(main())
