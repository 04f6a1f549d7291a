"""The commands `build` and `check`."""

from __future__ import annotations

import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from bsfgeom import jobs
from bsfgeom.cli import summary
from bsfgeom.cli.terminal import progress, warn
from bsfgeom.engine.workers import all_cores
from bsfgeom.export.result import result_text
from bsfgeom.inputs.keys.specs import Input
from bsfgeom.inputs.read import read_input


def _input(options: Namespace) -> Input:
    given = read_input(options.input, settings=options.settings, encoding=options.encoding, loads=options.loads)
    if options.load_step:
        return replace(given, project=given.project.changed({"load_step": options.load_step}))
    return given


def _told(outcome: jobs.Outcome, options: Namespace, out: Path | None) -> int:
    # On a terminal the summary would show the input's warnings a second time.
    told = outcome.job.input_warnings if sys.stdout.isatty() and not options.json else ()
    warn(warning for warning in outcome.warnings if warning not in told)
    if options.json:
        sys.stdout.writelines(result_text(outcome.job))
    else:
        summary.show(outcome, out)
    return 1 if outcome.job.failed else 0


def check(options: Namespace) -> int:
    with progress() as tell:
        how = jobs.Options(models=options.model, workers=options.workers or all_cores(), tell=tell)
        outcome = jobs.check(_input(options), how)
    return _told(outcome, options, None)


def build(options: Namespace) -> int:
    out = options.out or Path("outputs") / (options.input.stem.strip(". ") or "input")
    with progress() as tell:
        how = jobs.Options(
            only=options.only,
            schema=options.schema,
            models=options.model,
            merge=options.merge,
            workers=options.workers or all_cores(),
            fresh=options.fresh,
            tell=tell,
        )
        outcome = jobs.build(_input(options), out, how, [options.input, *filter(None, [options.loads])])
    return _told(outcome, options, out)
