"""Serve only the user's own browser tab, and only requests of a bounded size."""

from __future__ import annotations

from starlette.datastructures import Headers
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from bsfgeom.inputs.files import MOST_BYTES

MOST_MODEL_BYTES = 200_000_000


class Guard:
    """Another site can reach 127.0.0.1 through the browser: by a form, or by pointing its own name at it."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        self.hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    def _refusal(self, headers: Headers, method: str, most: int) -> tuple[int, str] | None:
        host, length = headers.get("host", ""), headers.get("content-length", "")
        if host not in self.hosts or headers.get("origin", f"http://{host}") != f"http://{host}":
            return 403, "Only this machine's own page may use the configurator."
        if "transfer-encoding" in headers or (method == "POST" and not length.isdigit()):
            return 411, "A request has to state its length."
        if length.isdigit() and int(length) > most:
            return 413, f"The file is larger than the limit of {most // 10**6} MB. Split it."
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        most = MOST_MODEL_BYTES if scope.get("path") == "/api/model" else MOST_BYTES
        if scope["type"] == "http" and (refusal := self._refusal(Headers(scope=scope), scope["method"], most)):
            await JSONResponse({"problems": [refusal[1]]}, refusal[0])(scope, receive, send)
        else:
            await self.app(scope, receive, send)
