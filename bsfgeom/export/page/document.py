"""One self-contained HTML page: nothing in it is loaded from anywhere."""

from __future__ import annotations

import json
from collections.abc import Mapping
from html import escape
from pathlib import Path

HERE = Path(__file__).parent


def document(title: str, page: Path, data: Mapping[str, object], *more: Path) -> str:
    """`page` names an .html body with its .js beside it, which `more` scripts follow.

    Each piece of `data` is parsed only when it is wanted."""
    blocks = (
        f'<script type="application/json" id="{name}">'
        + json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
        + "</script>"
        for name, value in data.items()
    )
    scripts = [HERE / "meshes.js", HERE / "viewer.js", HERE / "panel.js", HERE / "building.js", page.with_suffix(".js")]
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n<link rel="icon" href="data:,">',
            f"<title>{escape(title)}</title>",
            f"<style>\n{(HERE / 'style.css').read_text('utf-8')}</style>\n</head>\n<body>",
            page.with_suffix(".html")
            .read_text("utf-8")
            .replace("<!-- panel -->", (HERE / "panel.html").read_text("utf-8")),
            *blocks,
            '<script>\n"use strict";',
            *(path.read_text("utf-8") for path in (*scripts, *more)),
            "</script>\n</body>\n</html>\n",
        ]
    )
