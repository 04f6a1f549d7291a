import os

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings
from support import ON_BEAMS, ON_COLUMNS, SMALL, WALL, job_of

import bsfgeom

os.environ["SOURCE_DATE_EPOCH"] = "1750000000"
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# `-m quick` runs these in under a minute: the rules, the input, the stages, and what users have stored.
QUICK = (
    "tests/design/test_by_hand.py",
    "tests/design/test_limits.py",
    "tests/design/test_published.py",
    "tests/design/test_recomputed.py",
    "tests/design/test_wall_joint.py",
    "tests/ec2/",
    "tests/inputs/keys/",
    "tests/inputs/tables/test_tables.py",
    "tests/bim/reading/test_materials.py",
    "tests/detailing/test_bars_can_be_made.py",
    "tests/detailing/test_layouts.py",
    "tests/engine/test_stages.py",
    "tests/structure/test_members_of_a_job.py",
    "tests/issue/test_baseline.py",
    "tests/issue/test_stored.py",
    "tests/test_catalog.py",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(QUICK):
            item.add_marker("quick")


MIXED = job_of(
    ON_COLUMNS["BSF225"] | {"quantity": 2},
    ON_BEAMS["BSF1100"],
    WALL,
    SMALL | {"id": "Too-heavy", "load": 1200},
    ON_COLUMNS["BSF700"],
    name="Mixed",
)


@pytest.fixture(scope="session")
def mixed(tmp_path_factory):
    """Every output of all three kinds, the smallest and the largest unit, and a failure. Shared: do not change it."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base) / "mixed"
    with FileLock(f"{folder}.lock"):
        if not (folder / "result.json").exists():
            bsfgeom.build(MIXED, folder)
    return folder
