"""Known regions and their spellings, from seeds/vocabulary."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from cohortes.inputs.words import folded
from cohortes.project import SEEDS

_ARTICLES = frozenset(("a", "la", "las", "el", "de", "del", "y", "the", "and"))


@dataclass(frozen=True)
class Place:
    """`parts` name smaller places, such as islands, that add up to this one."""

    region: str
    name: str
    parent: str | None = None
    office_code: str = ""
    spellings: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()


def name_key(name: str) -> str:
    """The same for `Coruña, A` and `A Coruña`."""
    words = folded(name).split()
    return " ".join(sorted(word for word in words if word not in _ARTICLES) or words)


@cache
def known_places() -> dict[str, Place]:
    with (SEEDS / "vocabulary/places.csv").open(encoding="utf-8") as file:
        return {
            row["region"]: Place(
                row["region"],
                row["name"],
                row["parent"] or None,
                row["office_code"],
                *(tuple(filter(None, row[key].split("|"))) for key in ("spellings", "parts")),
            )
            for row in csv.DictReader(file)
        }


def split_code(label: str) -> tuple[str, str]:
    """`02 Albacete` is the code 02 and the name Albacete. Either may be empty."""
    found = re.fullmatch(r"(\d+)(?:[\s.:-]+(\D.*))?", label.strip())
    return (found[1], found[2] or "") if found else ("", label.strip())


class Gazetteer:
    def __init__(self, places: Iterable[Place]) -> None:
        self.places = {place.region: place for place in places}
        self._named: dict[str, list[Place]] = defaultdict(list)
        self._numbered: dict[int, list[Place]] = defaultdict(list)
        for place in self.places.values():
            for key in {name_key(n) for n in (place.region, *_names(place.name), *place.spellings)}:
                self._named[key].append(place)
            if place.region.isdecimal():
                self._numbered[int(place.region)].append(place)
        self._wholes = {name_key(n): p for p in self.places.values() for n in p.parts}

    def find(self, label: str) -> Place | None:
        """By code or name. Between namesakes the code decides, or else the finer is meant."""
        if label in self.places:
            return self.places[label]
        code, name = split_code(label)
        found = self._numbered.get(int(code), []) if code and not name else []
        for spelling in _names(name):
            found = found or self._named.get(name_key(spelling), [])
        if code and name:
            found = [
                p
                for p in found
                if int(code) == int(p.office_code or -1)
                or p in self._numbered[int(code)]
                or not (p.office_code or p.region.isdecimal())
            ]
        finer = [place for place in found if all(place.region != p.parent for p in found)]
        return finer[0] if len(finer) == 1 else None

    def whole_of(self, label: str) -> Place | None:
        return self._wholes.get(name_key(split_code(label)[1]))

    def mentioned_in(self, text: str) -> Place | None:
        """The one place that a title names, or the finest if it also names those above it."""
        padded, words = f" {folded(text)} ", set(re.findall(r"[A-Z_]+", text))
        found = {
            place
            for place in self.places.values()
            for name in (*_names(place.name), *place.spellings)
            if (name in words if name.isupper() else f" {folded(name)} " in padded)
        }
        above = {code for place in found for code in self.ancestors(place.region)}
        finest = [place for place in found if place.region not in above]
        return finest[0] if len(finest) == 1 else None

    def ancestors(self, code: str) -> list[str]:
        parent = self.places[code].parent if code in self.places else None
        return [parent, *self.ancestors(parent)] if parent else []


def _names(name: str) -> list[str]:
    """A bilingual name, and each of its halves."""
    return [name, *(name.split("/") if "/" in name else [])] if name else []


@cache
def known_gazetteer() -> Gazetteer:
    return Gazetteer(known_places().values())
