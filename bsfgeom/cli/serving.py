"""The command `serve`."""

from __future__ import annotations

import contextlib
import socket
import threading
import webbrowser
from argparse import Namespace

from bsfgeom.errors import InputError


def serve(options: Namespace) -> int:
    try:
        import uvicorn

        from bsfgeom.web.app import create_app
    except ModuleNotFoundError as error:
        raise InputError(
            f"serve: {error.name} is not installed. In bsfgeom's folder, run: pip install '.[web]'"
        ) from None
    try:
        listener = socket.create_server(("127.0.0.1", options.port))
    except OSError as error:
        raise InputError(f"--port {options.port}: cannot be used ({error.strerror}). Give another.") from None
    port = listener.getsockname()[1]
    server = uvicorn.Server(uvicorn.Config(create_app(port), log_level="warning", ws="none", proxy_headers=False))
    address = f"http://127.0.0.1:{port}/"
    print(f"The configurator is at {address} (Ctrl+C stops it)", flush=True)
    if not options.no_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    with listener, contextlib.suppress(KeyboardInterrupt):
        server.run([listener])
    return 0
