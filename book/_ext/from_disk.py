"""Pack the downloads into scripts, one to a chapter, for downloads.js.

A page that is opened from disk may load a script, but may neither read nor save any other file.
"""

import base64
import json
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

#: A chapter's files hold the same pictures, and its script holds each of them once.
PICTURE = re.compile(r"(iVBORw0KGgo[A-Za-z0-9+/=]+)")


def pack(site: Path, paths: Iterable[Path]) -> None:
    """Write the scripts. Files without a chapter's number go in that of chapter 0."""
    chapters = defaultdict(list)
    for path in paths:
        number = re.match(r"(?:figure-)?(\d+)", path.name)
        chapters[int(number[1]) if number else 0].append(path)
    (site / "_from_disk").mkdir(exist_ok=True)
    for number, members in chapters.items():
        pieces: dict[str, int] = {}
        files = {}
        for path in members:
            content = path.read_bytes()
            text = (base64.b64encode(content) if path.suffix == ".png" else content).decode()
            places = [pieces.setdefault(piece, len(pieces)) for piece in PICTURE.split(text)]
            files[path.relative_to(site).as_posix()] = places
        bundle = json.dumps({"pieces": list(pieces), "files": files})
        script = f"document.currentScript.bundle = {bundle};\n"
        (site / f"_from_disk/{number}.js").write_text(script, encoding="utf-8")
