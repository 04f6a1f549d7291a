"""The configurator's routes. They serve its own page alone, and may change with it."""

from __future__ import annotations

import io
import json
import tempfile
import threading
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, Response
from pydantic import BaseModel

from bsfgeom.errors import InputError
from bsfgeom.export.page.content import geometry, verdict
from bsfgeom.export.page.document import document
from bsfgeom.inputs.files import File
from bsfgeom.inputs.read import read_input
from bsfgeom.inputs.specs import Input
from bsfgeom.inputs.templates import as_toml
from bsfgeom.pipeline import jobs
from bsfgeom.pipeline.folder import LEDGER
from bsfgeom.pipeline.ledger import Ledger
from bsfgeom.pipeline.saving import save
from bsfgeom.web import form
from bsfgeom.web.guard import Guard
from bsfgeom.web.live import FieldErrors, Live

_BUILDING = threading.Lock()  # the CAD kernel is not safe in two threads
_LEFT_OUT = "These connections fail. They are not in the model, the drawings, the schedules or the machine file."


class Form(BaseModel):
    """As it was typed. An empty field is left out."""

    project: dict[str, str] = {}
    connections: list[dict[str, str]]
    mates: list[dict[str, str]] = []  # other rows that may share a beam or a column with those
    warnings: list[str] = []  # about the file that the rows came from

    def read(self) -> Input:
        given = read_input({"project": self.project, "connection": self.connections})
        return replace(given, warnings=(*self.warnings, *given.warnings))


def _status(live: Live, project: dict[str, str], rows: Sequence[dict[str, str]]) -> dict[str, object]:
    """Of the first row. One that cannot be read is not ok either."""
    try:
        detail, _ = live.detail(project, rows)
    except FieldErrors:
        return {"ok": False, "unit": "", "words": "Bad input"}
    return {
        "ok": detail.ok,
        "unit": detail.unit,
        "words": f"OK, {len(detail.conditions)} cond." if detail.ok else "Fails",
    }


def _zipped(given: Input, ledger: Ledger) -> tuple[bytes, Ledger, str]:
    """All outputs, with the types and marks of the `ledger`; that ledger afterwards; and what is left out."""
    data = io.BytesIO()
    with tempfile.TemporaryDirectory() as name, zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        folder = Path(name)
        save(folder / LEDGER, replace(ledger, files={}).text().encode())
        outcome = jobs.build(given, folder, jobs.Options())
        failed = outcome.job.failed
        archive.writestr("input.toml", _toml(given))
        if failed:
            lines = [f"{c.id}: {c.detail.reason}" for c in failed]
            archive.writestr("LEFT-OUT.txt", "\n\n".join([_LEFT_OUT, *lines]) + "\n")
        for path in sorted(folder.rglob("*")):
            if path.is_file() and path.name != "lock":
                archive.write(path, path.relative_to(folder).as_posix())
        told = [outcome.job.left_out, *(w for w in outcome.warnings if w not in given.warnings)]
        ledger = Ledger.read(folder / LEDGER)
    return data.getvalue(), ledger, " ".join(told).strip()


def _download(data: bytes, name: str, kind: str) -> Response:
    return Response(data, media_type=kind, headers={"Content-Disposition": f'attachment; filename="{name}"'})


def _toml(given: Input) -> bytes:
    return as_toml(form.typed(given.project), [form.typed(spec) for spec in given.connections]).encode("utf-8")


def create_app(port: int) -> FastAPI:
    app = FastAPI(openapi_url=None)
    app.add_middleware(Guard, port=port)
    live = Live()
    ledgers: dict[str, Ledger] = {}  # by project, so that a number means one thing in every download
    page = document("bsfgeom configurator", Path(__file__).with_name("configurator"), {"form-data": form.description()})

    @app.exception_handler(InputError)
    def bad_input(_: Request, error: InputError) -> Response:
        return JSONResponse({"problems": error.problems}, 422)

    @app.exception_handler(RequestValidationError)
    def bad_request(_: Request, __: RequestValidationError) -> Response:
        return JSONResponse({"problems": ["The request is not one that this page sends. Reload the page."]}, 400)

    @app.exception_handler(FieldErrors)
    def bad_fields(_: Request, error: FieldErrors) -> Response:
        return JSONResponse({"errors": error.args[0]})

    @app.get("/")
    def home() -> Response:
        return HTMLResponse(page, headers={"X-Frame-Options": "DENY", "Cache-Control": "no-store"})

    @app.post("/api/design")
    def designed(values: Form) -> Response:
        detail, display = live.detail(values.project, [*values.connections[:1], *values.mates])
        taken = {s.key: s.value for s in detail.calculation.settings if not s.given}
        return JSONResponse(
            {"verdict": verdict(detail, display), "geometry": geometry(detail, None, display), "taken": taken}
        )

    @app.post("/api/status")
    def status(values: Form) -> Response:
        rows = values.connections
        others = ([*rows[:i], *rows[i + 1 :], *values.mates] for i in range(len(rows)))
        return JSONResponse(
            [_status(live, values.project, [row, *rest]) for row, rest in zip(rows, others, strict=True)]
        )

    @app.post("/api/cure")
    def cure(values: Form) -> Response:
        detail, display = live.detail(values.project, [*values.connections[:1], *values.mates], cure=True)
        return JSONResponse({"reason": display.sentence(detail.reason)})

    @app.post("/api/toml")
    def toml(values: Form) -> Response:
        return _download(_toml(values.read()), "connections.toml", "application/toml")

    @app.post("/api/zip")
    def outputs(values: Form) -> Response:
        given = values.read()
        with _BUILDING:
            data, ledgers[given.project.name], told = _zipped(given, ledgers.get(given.project.name, Ledger()))
        response = _download(data, "connections.zip", "application/zip")
        response.headers["X-Told"] = json.dumps(told)
        return response

    @app.post("/api/upload")
    async def upload(request: Request, name: str) -> Response:
        """`name` is a label, and gives the kind of file. It is never opened."""
        given = await run_in_threadpool(read_input, File(name[-200:], await request.body()))
        return JSONResponse(
            {
                "project": form.typed(given.project),
                "connections": [form.typed(s) for s in given.connections],
                "warnings": given.warnings,
            }
        )

    return app
