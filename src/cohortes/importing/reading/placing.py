"""Which region of the data set each of a file's places is."""

from collections import Counter

import numpy as np

from cohortes.diagnostics.notes import listed
from cohortes.importing.countries import country_coded, country_named, is_no_region, nuts_country
from cohortes.importing.geography import NAMELESS, Geography, are_alike, country_of
from cohortes.importing.mapping.lines import FileMapping, Key
from cohortes.importing.reading.naming import Named
from cohortes.inputs.places import Place, known_places
from cohortes.inputs.words import mention

# Stands for people of no known region, who are spread over the others.
NO_REGION = "?"


class Placing:
    """`whole` is what a total, or a file without regions, is about."""

    def __init__(self, mapping: FileMapping, geography: Geography) -> None:
        self._mapping, self._geography = mapping, geography
        self._known, place = mapping.get("regions", "known"), mapping.get("place")
        geography.consult(self._known if self._known in known_places() else place)
        found = geography.ours.find(place) or geography.places.find(place) if place else None
        self._place = geography.own_twin(found).region if found else place
        if geography.root == NAMELESS and len(geography.own) > 1 and place not in geography.own:
            self._place = ""
        self._by_parent = {
            (x.name, geography.own[x.parent].name): x for x in geography.own.values() if x.parent
        }
        self.whole = self._place or geography.root or NAMELESS

    def codes(self, named: list[Named]) -> tuple[dict[int, str], dict[int, tuple[Key, str]]]:
        """By position: the codes of the places that are read, and why each other is dropped."""
        geography, self._named = self._geography, named
        self._codes = {i: NO_REGION for i, place in enumerate(named) if place.kind == "unknown"}
        self._dropped: dict[int, tuple[Key, str]] = {
            i: (("columns", place.column, "role"), "of people who live elsewhere")
            for i, place in enumerate(named)
            if place.kind == "outside"
        }
        places = [i for i, place in enumerate(named) if not place.kind]
        if self._known in ("nuts", "countries"):
            self._of_one_country(places)
        else:
            self._codes |= {i: x.region for i in places if (x := self.find(named[i]))}
            self._add([i for i in places if i not in self._codes], places)
        regions = set(self._codes.values()) - {NO_REGION}
        whole = geography.common_ancestor(regions) or self.whole
        if self.whole in {*geography.places.ancestors(whole)[:1], whole} and whole in regions:
            whole = self.whole
        self._codes |= {i: whole for i, place in enumerate(named) if place.kind == "total"}
        return self._codes, self._dropped

    def _of_one_country(self, places: list[int]) -> None:
        geography, named = self._geography, self._named
        countries = {i: country_of_place(named[i], self._known) for i in places}
        wanted = nuts_country(self.whole) or country_named(self.whole) or country_of(self.whole)
        if wanted not in countries.values():
            held = listed(sorted(filter(None, set(countries.values()))), 5)
            cause = f"the file has no figures of {self.whole}, but of {held or 'no known country'}"
            raise self._mapping.fault(("place",), cause, "Choose one with --region")
        geography.consult(wanted)
        self._dropped |= {
            i: (("place",), "of other places") for i in places if countries[i] != wanted
        }
        places = [i for i in places if countries[i] == wanted]
        if self._known == "nuts":
            self._as_nuts({named[i].code: i for i in places}, wanted)
            return
        for i in places:
            twin = self.find(named[i]) if geography.own else None
            self._codes[i] = twin.region if twin else wanted
            geography.learn([Place(wanted, named[i].name or wanted)])

    def _as_nuts(self, coded: dict[str, int], country: str) -> None:
        geography, key = self._geography, ("regions", "known")
        is_described = any(place.parent == country for place in known_places().values())
        for code, i in coded.items():
            known = geography.places.find(code) or geography.places.whole_of(code)
            if is_described and known:
                self._codes[i] = geography.own_twin(known).region
            elif is_no_region(code) and not (is_no_region(code[:-1]) and code[:-1] in coded):
                self._codes[i] = NO_REGION
            elif is_described or is_no_region(code):
                self._dropped[i] = key, "of a level that the data set does without"
            else:
                self._codes[i] = code
        names = {code: self._named[i].name for code, i in coded.items()}
        prefixes = {code[:n] for code in self._codes.values() for n in range(2, len(code) + 1)}
        if not is_described:
            geography.learn(
                Place(x, names.get(x) or x, x[:-1] if x[2:] else None) for x in sorted(prefixes)
            )

    def find(self, named: Named) -> Place | None:
        """The region of the data set, or of its country's known ones, with this code or name."""
        found = self._match(named)
        is_stated = self._mapping.get("columns", named.column, "labels", named.label) == named.label
        return None if is_stated and found and found.region in known_places() else found

    def _match(self, named: Named) -> Place | None:
        geography, text = self._geography, named.text
        # Namesakes, and codes that start again in each wider place, differ by their parents.
        place = self._by_parent.get((named.name or named.code, named.parent_name))
        if place and named.code in place.region:
            return place
        if geography.country and text.isdecimal() and mention("level", named.column):
            wider = (x for x in geography.places.places.values() if x.parent == geography.country)
            if place := next((x for x in wider if x.office_code == text.zfill(2)), None):
                return geography.own_twin(place)
        # A community and a province may share a number, and only the full list tells them apart.
        place = geography.places.find(text) if named.code and named.name else None
        if place and place.office_code:
            return geography.own_twin(place)
        if (place := geography.ours.find(named.code) if named.code else None) and (
            not named.name or place.name == place.region or are_alike(place.name, named.name)
        ):
            return place
        texts = [text] if named.code.isdecimal() else [text, named.code, named.name]
        finders = (geography.ours.find, geography.places.find, geography.places.whole_of)
        found = next((x for each in texts for find in finders if each and (x := find(each))), None)
        if not found and (code := country_named(named.name)) and code == geography.root:
            return geography.own[code]
        return found and geography.own_twin(found)

    def holder_by_code(self, named: Named) -> str | None:
        """The region whose number starts that of a smaller place."""
        code, places = named.code, self._geography.places.places
        lengths = range(len(code) - (3 if self._geography.country else 2), 1, -1)
        return next((code[:n] for n in lengths if code[:n] in places and code.isdecimal()), None)

    def _add(self, strangers: list[int], places: list[int]) -> None:
        """Places that the data set lacks join it under their parents, as `new` allows."""
        geography, named, new = self._geography, self._named, self._mapping.get("regions", "new")
        tops = [i for i in places if named[i].parent is None or named[named[i].parent or 0].kind]
        holders = {named[i].parent for i in places}
        if len(tops) == 1 and tops[0] in holders & set(strangers):
            # The one place that holds all the others is the place of the file.
            shared = geography.common_ancestor(self._codes[i] for i in places if i in self._codes)
            is_place = self._place not in geography.places.places or country_named(
                named[tops[0]].name
            )
            if root := shared or (self._place if is_place else ""):
                self._codes[tops[0]] = root
                geography.learn([Place(root, named[tops[0]].name or root)])
        groupings = {named[i].parent for i in places if i not in strangers} - self._codes.keys()
        for i in (i for i in strangers if i in groupings):
            self._dropped[i] = ("regions", "known"), "of another grouping of known regions"
        strangers = [i for i in strangers if i not in self._codes and i not in self._dropped]
        codes, above = self._new_codes(strangers), {}
        every = self._codes | codes
        for i in strangers:
            parent = None if named[i].parent is None else every.get(named[i].parent or 0)
            above[i] = parent or self.holder_by_code(named[i]) or self.whole
            is_stated = named[i].label in self._mapping.labels(named[i].column).values()
            holder = [above[i], *geography.places.ancestors(above[i])]
            is_elsewhere = above[i] in geography.places.places and self.whole not in holder
            if not is_stated and (new == "ignore" or (new and is_elsewhere)):
                self._dropped[i] = ("regions", "new"), "of places that the data set does not take"
            elif not is_stated and not new and len(geography.own) > 1:
                cause = f"{named[i].label!r} is no region of the data set"
                raise self._mapping.fault(("regions",), cause, "Give `new: add` or `new: ignore`")
        kept = [i for i in strangers if i not in self._dropped]
        self._codes |= {i: codes[i] for i in kept}
        geography.learn(Place(codes[i], named[i].name or codes[i], above[i]) for i in kept)

    def _new_codes(self, strangers: list[int]) -> dict[int, str]:
        """A place's code, or else its name. One that others share takes in its parent's."""
        named, taken = self._named, {*self._geography.places.places, self.whole}
        codes = {i: named[i].code or named[i].name for i in strangers}
        counts = Counter(codes.values())
        for i in sorted(strangers, key=lambda i: named[i].parent is not None):
            parent = named[i].parent
            above = None if parent is None else codes.get(parent) or self._codes.get(parent)
            if counts[codes[i]] > 1 and above:
                codes[i] = f"{above}{codes[i]}" if named[i].code else f"{codes[i]} ({above})"
            elif codes[i] in taken and (codes[i] != self.whole or strangers[1:]):
                codes[i] = named[i].text
            if codes[i] in taken and (codes[i] != self.whole or strangers[1:]):
                codes[i] = f"{codes[i]} ({i + 1})"
            taken.add(codes[i])
        return codes

    def pieces(self, named: list[Named]) -> np.ndarray:
        """A number above 0 for each place, such as an island, that is only a part of its region."""
        places = self._geography.places
        is_part = [
            not places.find(x.text) and bool(places.whole_of(x.code) or places.whole_of(x.name))
            for x in named
        ]
        return np.where(np.array(is_part, bool), np.arange(len(named), dtype=np.int32) + 1, 0)


def country_of_place(place: Named, known: str) -> str | None:
    if known == "nuts":
        return nuts_country(place.code)
    return country_named(place.name) or (country_coded(place.code) if place.code[2:] else None)
