"""The configurator's routes. They serve its own page alone, and may change with it."""

from __future__ import annotations

import io
import json
import tempfile
import threading
import zipfile
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse, Response
from pydantic import BaseModel

from bsfgeom import jobs
from bsfgeom.errors import InputError
from bsfgeom.export.page.content import forces, geometry, status, verdict
from bsfgeom.export.page.document import document
from bsfgeom.inputs.files import File
from bsfgeom.inputs.keys.specs import Input
from bsfgeom.inputs.read import read_input
from bsfgeom.inputs.templates import as_toml
from bsfgeom.issue.exchange import LEDGER
from bsfgeom.issue.ledger import Ledger
from bsfgeom.issue.single_files import save
from bsfgeom.model.job import Connection
from bsfgeom.web import form, opening
from bsfgeom.web.guard import Guard
from bsfgeom.web.live import FieldErrors, Live
from bsfgeom.web.uploads import Uploads

_BUILDING = threading.Lock()  # the CAD kernel is not safe in two threads
_LEFT_OUT = "These connections fail. They are not in the model, the drawings, the schedules or the machine file."


class Form(BaseModel):
    """As it was typed. An empty field is left out."""

    project: dict[str, str] = {}
    connections: list[dict[str, str]]
    mates: list[dict[str, str]] = []  # other rows that may share a beam or a column with those
    warnings: list[str] = []  # about the file that the rows came from
    model: str = ""  # the token of the model that the rows were scanned from

    @property
    def document(self) -> dict[str, object]:
        return {"project": self.project, "connection": self.connections}

    def read(self) -> Input:
        given = read_input(self.document)
        return replace(given, warnings=(*self.warnings, *given.warnings))


class Reread(BaseModel):
    table: str  # its token
    mapping: dict[str, str]


def _status(live: Live, project: dict[str, str], rows: Sequence[dict[str, str]]) -> dict[str, object]:
    """Of the first row. One that cannot be read is not ok either."""
    try:
        design, display = live.design(project, rows)
    except FieldErrors as error:
        return {
            "ok": False,
            "unit": "",
            "words": "No load" if "load" in error.args[0].keys() - rows[0].keys() else "Bad input",
        }
    return {"ok": design.ok, "unit": design.unit, **status(design, display)}


def _zipped(given: Input, ledger: Ledger, model: Path | None) -> tuple[bytes, Ledger, str]:
    """All outputs, with the types and marks of the `ledger`; that ledger afterwards; and what is left out."""
    data = io.BytesIO()
    with tempfile.TemporaryDirectory() as name, zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        folder = Path(name)
        save(folder / LEDGER, replace(ledger, files={}).text().encode())
        outcome = jobs.build(given, folder, jobs.Options(models=[model] if model else []))
        failed = outcome.job.failed
        archive.writestr("input.toml", _toml(given))
        if failed:
            lines = [f"{c.id}: {c.design.reason}" for c in failed]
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


def _opening_routes(app: FastAPI, uploads: Uploads) -> None:
    """`name` is a label, and gives the kind of file."""

    def scanned(token: str) -> dict[str, object]:
        with _BUILDING, uploads.model(token) as path:
            return opening.model(path)

    @app.post("/api/upload")
    async def upload(request: Request, name: str) -> Response:
        file = File(name[-200:], await request.body())
        token = uploads.keep(name, file.data)
        answer = await run_in_threadpool(opening.table, file, {})
        return JSONResponse(answer | {"table": token}, 422 if "problems" in answer else 200)

    @app.post("/api/columns")
    def columns(values: Reread) -> Response:
        answer = opening.table(uploads.file(values.table), values.mapping)
        return JSONResponse(answer | {"table": values.table}, 422 if "problems" in answer else 200)

    @app.post("/api/model")
    async def model(request: Request, name: str) -> Response:
        token = uploads.keep(name, await request.body())
        return JSONResponse(await run_in_threadpool(scanned, token) | {"model": token})

    @app.post("/api/keep")
    async def keep(request: Request, name: str) -> Response:
        return JSONResponse({"token": uploads.keep(name, await request.body())})

    @app.post("/api/loads")
    def loads(values: Form, token: str) -> Response:
        return JSONResponse(opening.with_loads(values.document, uploads.file(token)))


def create_app(port: int) -> FastAPI:
    app = FastAPI(openapi_url=None)
    app.add_middleware(Guard, port=port)
    live, uploads = Live(), Uploads()
    ledgers: dict[str, Ledger] = {}  # by project, so that a number means one thing in every download
    here = Path(__file__).parent
    page = document("bsfgeom configurator", here / "configurator", {"form-data": form.description()}, here / "files.js")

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
        design, display = live.design(values.project, [*values.connections[:1], *values.mates])
        taken = {s.key: s.value for s in design.calculation.settings if not s.given}
        alone = Connection(values.connections[0].get("id", ""), 1, design, None)
        return JSONResponse(
            {
                "verdict": verdict(design, display),
                "geometry": geometry(design, None, display),
                "forces": forces([alone], display),
                "taken": taken,
            }
        )

    @app.post("/api/status")
    def statuses(values: Form) -> Response:
        rows = values.connections
        others = ([*rows[:i], *rows[i + 1 :], *values.mates] for i in range(len(rows)))
        return JSONResponse(
            [_status(live, values.project, [row, *rest]) for row, rest in zip(rows, others, strict=True)]
        )

    @app.post("/api/cure")
    def remedy(values: Form) -> Response:
        design, display = live.design(values.project, [*values.connections[:1], *values.mates], remedy=True)
        return JSONResponse({"reason": display.sentence(design.reason)})

    @app.post("/api/toml")
    def toml(values: Form) -> Response:
        return _download(_toml(values.read()), "connections.toml", "application/toml")

    @app.post("/api/zip")
    def outputs(values: Form) -> Response:
        given = values.read()
        with _BUILDING, uploads.model(values.model) if values.model else nullcontext() as model:
            data, ledgers[given.project.name], told = _zipped(given, ledgers.get(given.project.name, Ledger()), model)
        response = _download(data, "connections.zip", "application/zip")
        response.headers["X-Told"] = json.dumps(told)
        return response

    _opening_routes(app, uploads)
    return app
