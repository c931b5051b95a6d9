"""The data set's regions, as files add to them."""

from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from difflib import SequenceMatcher

import pandas as pd

from cohortes.demography.tree import RegionTree
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.places import Gazetteer, Place, known_gazetteer, known_places
from cohortes.inputs.words import folded

# The root of a data set whose files name no country.
NAMELESS = "ALL"


def country_of(code: str) -> str:
    return [code, *known_gazetteer().ancestors(code)][-1]


def are_alike(one: str, other: str) -> bool:
    """Whether two names may be one place's, in two spellings or languages."""
    one, other = folded(one), folded(other)
    return one[:4] == other[:4] or SequenceMatcher(None, one, other).ratio() > 0.75


class Geography:
    """`own` are the data set's regions. `places` also has those that its files could add."""

    def __init__(self, tree: RegionTree | None) -> None:
        self.own = (
            {code: Place(code, tree.names[code], p) for code, p in tree.parents.items()}
            if tree
            else {}
        )
        self._beyond: dict[str, Place] = {}
        self.country: str | None = None
        self._index()
        known = known_gazetteer()
        for place in self.own.values():
            is_named = place.name != place.region
            twin = known.find(
                f"{place.region} {place.name}" if place.region.isdecimal() else place.region
            )
            if (
                twin
                and (is_named or not place.region.isdecimal())
                and (twin.parent or not place.parent)
            ):
                self.consult(country_of(twin.region))
                break

    def consult(self, country: str) -> None:
        """From now on, the known regions of this country are within reach."""
        if country != self.country and country in known_places():
            self.country = country
            known = {c: p for c, p in known_places().items() if country_of(c) == country}
            self._beyond |= known
            self.own |= {
                code: replace(known[code], name=place.name, parent=place.parent)
                for code, place in self.own.items()
                if code in known
            }
            self._index()

    def copy(self) -> "Geography":
        twin = copy(self)
        twin.own, twin._beyond = dict(self.own), dict(self._beyond)
        return twin

    def _index(self) -> None:
        self.ours = Gazetteer(self.own.values())
        # The root keeps the parent that it has outside the data set, for a wider file to join.
        above = {
            code: replace(place, parent=place.parent or self._beyond.get(code, place).parent)
            for code, place in self.own.items()
        }
        self.places = Gazetteer((self._beyond | above).values())

    @property
    def root(self) -> str | None:
        return next((code for code, place in self.own.items() if place.parent is None), None)

    @property
    def tree(self) -> RegionTree:
        places = self.own.values()
        return RegionTree({p.region: p.parent for p in places}, {p.region: p.name for p in places})

    def learn(self, places: Iterable[Place]) -> None:
        placed = {*self._beyond, *(self.own.keys() - {self.root})}
        if new := {p.region: p for p in places if p.region not in placed and p.region != p.parent}:
            self._beyond |= new
            self._index()

    def own_twin(self, place: Place) -> Place:
        """The data set's own code for a known place, if it has it under another."""
        twins = (self.ours.find(name) for name in (*place.spellings, place.name))
        found = (p for p in twins if p and p.region not in known_places())
        return place if place.region in self.own else next(found, place)

    def common_ancestor(self, codes: Iterable[str]) -> str | None:
        """The narrowest region that holds all of several."""
        chains = [[code, *self.places.ancestors(code)] for code in set(codes)]
        return (
            next((c for c in chains[0] if all(c in chain for chain in chains)), None)
            if chains[1:]
            else None
        )

    def add(self, codes: Iterable[str], name: str) -> None:
        """These regions join the tree, with those between them and a common root."""
        wanted = dict.fromkeys([*self.own, *codes])
        is_under_nameless = any(NAMELESS in self.places.ancestors(code) for code in wanted)
        if len(self.own) == 1 and len(wanted) > 1 and not is_under_nameless:
            wanted.pop(NAMELESS, None)
        chains = [[code, *self.places.ancestors(code)] for code in wanted]
        if len(tops := sorted({chain[-1] for chain in chains})) > 1:
            cause = f"is about another place than the data set: {' and '.join(tops)} share no root"
            remedy = (
                f"Import it into a data set of its own or, if it is not, give --region {self.root}"
            )
            raise InputError(Fault(name, cause, remedy))
        root = self.common_ancestor(wanted) or chains[0][0]
        kept = [code for chain in chains for code in reversed(chain[: chain.index(root) + 1])]
        places = {code: self.places.places.get(code, Place(code, code)) for code in kept}
        self.own = places | {root: replace(places[root], parent=None)}
        self._index()

    def table(self) -> pd.DataFrame:
        rows = [(place.region, place.name, place.parent) for place in self.own.values()]
        return pd.DataFrame(rows, columns=["region", "name", "parent"])
