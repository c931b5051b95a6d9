"""Matching a file's places to regions, and growing regions.csv."""

import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from cohortes.faults import Fault, InputError
from cohortes.inputs.places import Gazetteer, Place, known_places, split_code
from cohortes.inputs.words import meaning
from cohortes.tree import RegionTree

# The root of a data set whose files name no country.
NAMELESS = "ALL"
_NUTS = re.compile(r"[A-Z]{2}[0-9A-Z]{0,3}")
_EXTRA_REGIO = re.compile(r"[A-Z]{2}(Z+|X+)")


class Geography:
    """The data set's regions, as files add to them."""

    def __init__(self, tree: RegionTree | None) -> None:
        known = known_places()
        self.own = {
            code: replace(known.get(code, Place(code, "")), name=tree.names[code], parent=parent)
            for code, parent in (tree.parents.items() if tree else ())
            if tree
        }
        self._new: dict[str, Place] = {}
        self._index()

    def _index(self) -> None:
        self._ours = Gazetteer(self.own.values())
        beyond = known_places() | self._new
        # The root keeps the parent that it has outside the data set, for a wider file to join.
        above = {
            code: replace(place, parent=place.parent or beyond.get(code, place).parent)
            for code, place in self.own.items()
        }
        self.places = Gazetteer((beyond | above).values())

    @property
    def root(self) -> str | None:
        return next((code for code, place in self.own.items() if place.parent is None), None)

    def match(
        self, labels: Iterable[str], hint: str, chosen: str | None, name: str, told: list[str]
    ) -> dict[str, str]:
        """The code of each label that is kept. `hint` is the title, and `chosen` is --region."""
        labels = list(dict.fromkeys(labels))
        totals = [x for x in labels if not x or (meaning("total", x) and not self.places.find(x))]
        named = [x for x in labels if x not in totals and not meaning("outside", x)]
        is_nuts = bool(named) and sum(bool(_NUTS.fullmatch(x)) for x in named) > 0.8 * len(named)
        found = self._nuts(named) if is_nuts else self._named(named, hint, chosen, name)
        found = self._of_one_country(found, chosen, name)
        if totals:
            found |= dict.fromkeys(totals, self.whole(found.values(), hint, chosen))
        if left := [label for label in labels if label not in found]:
            told.append(f"left out, as no region of the data set: {_listed(left)}")
        return found

    def whole(self, codes: Iterable[str], hint: str, chosen: str | None) -> str:
        """What a total, or a file without regions, is about."""
        chains = [[code, *self.places.ancestors(code)] for code in codes]
        shared = [code for code in chains[0] if all(code in c for c in chains)] if chains else []
        if len({chain[0] for chain in chains}) > 1 and shared:
            return shared[0]
        place = self.places.find(chosen) if chosen else self.places.mentioned_in(hint)
        return place.region if place else chosen or self.root or NAMELESS

    def is_established(self, code: str) -> bool:
        return code in self.own or code not in self._new or not code.isdecimal()

    def is_part(self, label: str) -> bool:
        return not self.places.find(label) and self.places.whole_of(label) is not None

    def _find(self, label: str) -> Place | None:
        code, name = split_code(label)
        # A community and a province may share a number, and only the full list tells them apart.
        if code and name and (place := self.places.find(label)) and place.office_code:
            return place if place.region in self.own else self._own_twin(place)
        place = self._ours.find(label) or self.places.find(label) or self.places.whole_of(label)
        return place and (place if place.region in self.own else self._own_twin(place))

    def _own_twin(self, place: Place) -> Place:
        """The data set's own code for a known place, if it has it under another."""
        twins = (self._ours.find(name) for name in (*place.spellings, place.name))
        return next((p for p in twins if p and p.region not in known_places()), place)

    def _named(self, labels: list[str], hint: str, chosen: str | None, name: str) -> dict[str, str]:
        found = {label: self._find(label) for label in labels}
        strangers = [label for label, place in found.items() if place is None]
        if len(strangers) > len(labels) / 2:
            # A few names that match are namesakes, such as a town called like its province.
            strangers = [
                x
                for x in labels
                if not ((p := found[x]) and p.region in self.own and p.region not in known_places())
            ]
        for label in strangers:
            code, own_name = split_code(label)
            holder = next(
                (code[:n] for n in range(len(code) - 3, 1, -1) if code[:n] in self.places.places),
                None,
            )
            if holder is None and len(strangers) <= len(labels) / 2:
                remedy = "Correct it, or add the region to regions.csv under that name"
                raise InputError(Fault(name, f"{label!r} is not a known region", remedy))
            found[label] = Place(
                code or label, own_name or label, holder or self.whole((), hint, chosen)
            )
        self._learn(place for label in strangers if (place := found[label]))
        return {label: place.region for label, place in found.items() if place}

    def _nuts(self, labels: list[str]) -> dict[str, str]:
        """A country with known regions keeps them. In any other, a code lies under its prefix."""
        described = {place.parent for place in known_places().values()}
        found = {label: place.region for label in labels if (place := self._find(label))}
        new = [
            Place(code, code, code[:-1] if code[2:] else None)
            for label in labels
            if (label not in found or label == self.root)
            and _NUTS.fullmatch(label)
            and label[:2] not in described
            and not _EXTRA_REGIO.fullmatch(label)
            and label[:2] not in ("EU", "EA")
            for code in (label[:length] for length in range(2, len(label) + 1))
        ]
        self._learn(new)
        codes = {place.region for place in new}
        return found | {label: label for label in labels if label in codes}

    def _learn(self, places: Iterable[Place]) -> None:
        placed = {*known_places(), *self._new, *(self.own.keys() - {self.root})}
        if new := {p.region: p for p in places if p.region not in placed and p.region != p.parent}:
            self._new |= new
            self._index()

    def _top(self, code: str) -> str:
        return [code, *self.places.ancestors(code)][-1]

    def _of_one_country(
        self, found: dict[str, str], chosen: str | None, name: str
    ) -> dict[str, str]:
        countries = {self._top(code) for code in found.values()}
        if len(countries) < 2:
            return found
        wanted = self._top(self.whole((), "", chosen))
        if wanted not in countries:
            cause = f"holds several countries ({_listed(sorted(countries))})"
            raise InputError(Fault(name, cause, "Choose one with --region"))
        return {label: code for label, code in found.items() if self._top(code) == wanted}

    def add(self, codes: Iterable[str], name: str) -> None:
        """These regions join the tree, with those between them and a common root."""
        wanted = dict.fromkeys([*self.own, *codes])
        if (
            len(self.own) == 1
            and len(wanted) > 1
            and not any(NAMELESS in self.places.ancestors(c) for c in wanted)
        ):
            wanted.pop(NAMELESS, None)
        chains = [[code, *self.places.ancestors(code)] for code in wanted]
        if len(tops := sorted({chain[-1] for chain in chains})) > 1:
            cause = f"is about another place than the data set: {' and '.join(tops)} share no root"
            raise InputError(Fault(name, cause, "Import it into a data set of its own"))
        root = next(code for code in chains[0] if all(code in chain for chain in chains))
        kept = [code for chain in chains for code in reversed(chain[: chain.index(root) + 1])]
        places = {code: self.places.places.get(code, Place(code, code)) for code in kept}
        self.own = places | {root: replace(places[root], parent=None)}
        self._index()

    def table(self) -> pd.DataFrame:
        rows = [(place.region, place.name, place.parent) for place in self.own.values()]
        return pd.DataFrame(rows, columns=["region", "name", "parent"])


def place_hint(title: str, name: str) -> str:
    return f"{title} {Path(name).name}"


def _listed(labels: list[str]) -> str:
    return ", ".join(labels[:5]) + (f" and {len(labels) - 5} more" if labels[5:] else "")
