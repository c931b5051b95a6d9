"""Mappings on disk: those saved in a data set, and proposals that wait for an answer."""

import hashlib
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from cohortes.diagnostics.faults import InputError
from cohortes.importing.mapping.lines import ASSUMED, FileMapping
from cohortes.importing.mapping.text import parse_mappings
from cohortes.inputs.text import read_text
from cohortes.project.cache import cache_folder

MAPPINGS = "mappings"


def read_mappings(path: Path, name: str = "") -> tuple[list[FileMapping], str]:
    """One for each table, and the text that they are written in."""
    text = read_text(path, name or str(path))
    return parse_mappings(text, name or str(path)), text


def save_proposal(text: str, stem: str) -> Path:
    """Outside the data set, which a failed import leaves as it was. Edits to one are never lost."""
    name = f"{stem}-{hashlib.sha256(text.encode()).hexdigest()[:6]}.yml"
    path = cache_folder() / "proposals" / name
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with suppress(FileExistsError), path.open("x", encoding="utf-8") as file:
            file.write(text)
    except OSError:
        (path := Path(tempfile.mkdtemp(prefix="cohortes-"), name)).write_text(text, "utf-8")
    return path


def assumptions_in(dataset: Path) -> Iterator[str]:
    """The lines of a data set's mappings that nobody has confirmed."""
    for path in sorted((dataset / MAPPINGS).glob("[!.]*.yml")):
        name = f"{MAPPINGS}/{path.name}"
        try:
            lines = [pair for x in read_mappings(path, name)[0] for pair in x.lines.items()]
        except InputError as error:
            yield str(error)
            continue
        for key, line in lines:
            if line.mark == ASSUMED:
                why = f", as {line.evidence}" if line.evidence else ""
                yield f"{name}, line {line.number}: `{key[-1]}: {line.value}` is assumed{why}"
