"""Which region each of a file's places is. A known country is assumed only on evidence."""

from collections import Counter
from difflib import get_close_matches

import numpy as np

from cohortes.demography.cube import Floats
from cohortes.diagnostics.notes import listed
from cohortes.importing import nuts
from cohortes.importing.countries import country_coded, country_named
from cohortes.importing.geography import NAMELESS, Geography, are_alike, country_of
from cohortes.importing.hierarchy import hierarchy_of
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.naming import Named
from cohortes.importing.options import IGNORED
from cohortes.inputs.places import Place, known_gazetteer, known_places
from cohortes.inputs.words import meaning, mention

# Stands for people of no known region, who are spread over the others.
NO_REGION = "?"


class Placing:
    """`said` is the known place that the file's title or labels speak of, if any."""

    def __init__(self, geography: Geography, said: str | None, inquiry: Inquiry) -> None:
        self._geography, self._inquiry, self._said = geography, inquiry, said
        self._codes: dict[int, str] = {}
        self._evidence = "the data set" if geography.own else "its labels"
        self.chosen = inquiry.options.fixed.get("region") or inquiry.options.region
        if self.chosen:
            own = geography.ours.find(self.chosen)
            known = known_gazetteer().find(self.chosen)
            self.chosen = place.region if (place := own or known) else self.chosen
            self._said, self._evidence = None if own or not known else known.region, "--region"
        elif said:
            self._evidence = "its title, labels or name"
        if geography.root == NAMELESS and len(geography.own) > 1:
            self._said = None
            self.chosen = self.chosen if self.chosen in geography.own else self.chosen and NAMELESS
        if self._said and (
            geography.country or not geography.own.keys() - {NAMELESS} or self.chosen
        ):
            geography.consult(country_of(self._said))

    def whole(self) -> str:
        """What a total, or a file without regions, is about."""
        geography = self._geography
        said = self._said if self._said in geography.places.places else None
        said = said and geography.own_twin(geography.places.places[said]).region
        return self.chosen or said or geography.root or NAMELESS

    def tell(self, top: str) -> None:
        name = self._geography.places.places.get(top, Place(top, top)).name
        if top == NAMELESS:
            self._inquiry.tell("place: not named; --region can")
        else:
            self._inquiry.tell(f"place: {top}{f' ({name})' * (name != top)}, from {self._evidence}")

    def codes(self, named: list[Named], sizes: Floats | None) -> list[str | None]:
        """None for a place that is left out."""
        self._named, self._sizes = named, sizes
        kinds = [_kind(place) for place in named]
        self._codes = {i: NO_REGION for i, kind in enumerate(kinds) if kind == "unknown"}
        places = [i for i, kind in enumerate(kinds) if not kind]
        if nuts.are_nuts([named[i] for i in places]):
            self._as_nuts(places)
        elif not self._as_countries(places):
            self._as_named(places)
        regions = set(self._codes.values()) - {NO_REGION}
        whole = self._geography.shared(regions) or self.whole()
        if any(
            self._geography.places.places.get(c, Place("", "")).parent == self.whole()
            for c in regions
        ):
            whole = self.whole()
        self._codes |= {i: whole for i, kind in enumerate(kinds) if kind == "total"}
        if left := [place.label for i, place in enumerate(named) if i not in self._codes]:
            self._inquiry.tell(f"left out, as no region of the data set: {listed(left, 5)}")
        return [self._codes.get(i) for i in range(len(named))]

    def _one_country(self, countries: list[str]) -> str:
        geography, countries = self._geography, list(dict.fromkeys(countries))
        wanted = self.chosen or geography.root or ""
        wanted = country_coded(wanted[:2]) or "" if nuts.is_code(wanted) else country_of(wanted)
        if wanted not in countries and countries[1:]:
            cause = f"holds several countries ({listed(sorted(countries), 5)})"
            answers = (["--region", code] for code in sorted(countries)[:3])
            self._inquiry.ask(cause, *answers, remedy="Choose one with --region, as in")
        self._evidence = self._evidence if countries[1:] else "its labels"
        self._said = country = wanted if wanted in countries else countries[0]
        geography.consult(country)
        return country

    def _as_countries(self, places: list[int]) -> bool:
        def country(place: Named) -> str | None:
            return country_named(place.name) or (
                country_coded(place.code) if place.code[2:] else None
            )

        found = {i: code for i in places if (code := country(self._named[i]))}
        is_ours = all(self._geography.ours.find(self._named[i].text) for i in places)
        if len(found) <= 0.6 * len(places) or (is_ours and places[1:]):
            return False
        wanted = self._one_country(list(found.values()))
        for i in (i for i, code in found.items() if code == wanted):
            own = self._find(self._named[i]) if self._geography.own else None
            self._codes[i] = own.region if own else wanted
            self._geography.learn([Place(wanted, self._named[i].name or wanted)])
        return True

    def _as_nuts(self, places: list[int]) -> None:
        geography, named = self._geography, self._named
        coded = {named[i].code: i for i in places if nuts.is_code(named[i].code)}
        country = self._one_country([country_coded(code[:2]) or "" for code in coded])
        coded = {code: i for code, i in coded.items() if country_coded(code[:2]) == country}
        older = set() if self._sizes is None else nuts.of_older_editions(coded, self._sizes)
        # The data set's cut of a region prevails over another edition's.
        cut = {place.parent for place in geography.own.values()} & set(coded)
        older |= {
            c
            for c in coded
            if any(c[:n] in cut and c[: n + 1] not in geography.own for n in range(2, len(c)))
        }
        nowhere = sorted(filter(nuts.is_no_region, coded), key=len)
        self._codes |= {coded[c]: NO_REGION for c in nowhere if c[:-1] not in nowhere}
        is_described = any(place.parent == country for place in known_places().values())
        for code, i in coded.items():
            known = geography.places.find(code) or geography.places.whole_of(code)
            if is_described and known:
                self._codes[i] = geography.own_twin(known).region
            elif not is_described and code not in (*nowhere, *(older - geography.own.keys())):
                self._codes[i] = code
        names = {code: named[i].name for code, i in coded.items()}
        prefixes = {code[:n] for code in self._codes.values() for n in range(2, len(code) + 1)}
        if not is_described:
            geography.learn(
                Place(c, names.get(c) or c, c[:-1] if c[2:] else None) for c in sorted(prefixes)
            )

    def _as_named(self, places: list[int]) -> None:
        geography, named = self._geography, self._named
        if not geography.country and not self.chosen and not geography.own.keys() - {NAMELESS}:
            self._look_for_a_country([named[i] for i in places])
        found = {i: self._find(named[i]) for i in places}
        if sum(place is None for place in found.values()) > len(places) / 2:
            # A few names that match are namesakes, such as a town called like its province.
            found |= {
                i: None
                for i, p in found.items()
                if p
                and not named[i].code
                and p.region in known_places()
                and p.parent
                and not any(n.parent == i for n in named)
            }
        self._codes |= {i: place.region for i, place in found.items() if place}
        if strangers := [i for i in places if not found[i]]:
            self._add(strangers, places)

    def _look_for_a_country(self, places: list[Named]) -> None:
        """Two digits are no evidence, and neither is a name that other countries have too."""
        found = {
            p: k for p in places if p.name and (k := known_gazetteer().find(p.text)) and k.parent
        }
        if not found:
            return
        country = country_of(next(iter(found.values())).region)
        sure = [place for place in found if not mention("namesake", place.name)]
        is_most, are_coded = len(found) > len(places) / 2, all(place.code for place in found)
        if (is_most and sure) or (are_coded and (sure[2:] or len(found) == len(places))):
            self._evidence = "the names of its regions"
            self._geography.consult(country)
        elif len(found) == len(places):
            cause = (
                f"names only places that several countries have ({listed(p.name for p in found)})"
            )
            answers = (["--region", code] for code in (country, NAMELESS))
            self._inquiry.ask(cause, *answers, hint="Give your country's code, or")

    def _find(self, named: Named) -> Place | None:
        geography, text = self._geography, named.text
        if (
            geography.country
            and named.code.isdecimal()
            and not named.name
            and mention("level", named.column)
        ):
            wider = (p for p in geography.places.places.values() if p.parent == geography.country)
            if place := next((p for p in wider if p.office_code == named.code.zfill(2)), None):
                return geography.own_twin(place)
        # A community and a province may share a number, and only the full list tells them apart.
        if (
            named.code
            and named.name
            and (place := geography.places.find(text))
            and place.office_code
        ):
            return geography.own_twin(place)
        if (place := geography.ours.find(named.code) if named.code else None) and (
            not named.name or place.name == place.region or are_alike(place.name, named.name)
        ):
            return place
        texts = [text] if named.code.isdecimal() else [text, named.code, named.name]
        finders = (geography.ours.find, geography.places.find, geography.places.whole_of)
        found = next((p for own in texts for find in finders if own and (p := find(own))), None)
        if not found and (code := country_named(named.name)) and code == geography.root:
            return geography.own[code]
        return found and geography.own_twin(found)

    def _add(self, strangers: list[int], places: list[int]) -> None:
        """Places that are not in the data set join it, or are asked about."""
        geography, named = self._geography, self._named
        tree = hierarchy_of(named, places, self._sizes, self._inquiry)
        if tree.repeats:
            names = listed((named[i].label for i in tree.repeats), 5)
            self._inquiry.tell(f"these hold the other places again, and do not say which: {names}")
        holders = set(tree.parents.values())
        tops = [i for i in places if i not in tree.parents and i not in tree.repeats]
        if len(tops) == 1 and tops[0] in strangers and tops[0] in holders:
            self._as_root(tops[0], places)
        is_new = len(strangers) > len(places) / 2
        # Among known regions, a new grouping of them adds nothing.
        groupings = [i for i in strangers if i in holders and not is_new]
        strangers = [i for i in strangers if i not in (*self._codes, *tree.repeats, *groupings)]
        codes = self._new_codes(strangers, tree.parents)
        every = self._codes | codes
        said = {
            i: every.get(tree.parents.get(i, -1)) or self._by_prefix(named[i]) for i in strangers
        }
        self._ask_about([i for i in strangers if not said[i]], is_new)
        above = {i: holder or self.whole() for i, holder in said.items()}
        unasked = self._unasked(above)
        kept = [i for i in strangers if above[i] not in unasked]
        self._codes |= {i: codes[i] for i in kept}
        geography.learn(Place(codes[i], named[i].name or codes[i], above[i]) for i in kept)

    def _as_root(self, top: int, places: list[int]) -> None:
        """The place that holds all the others is the data set's root, or its country."""
        geography, place = self._geography, self._named[top]
        country = country_named(place.name)
        if shared := geography.shared(self._codes[i] for i in places if i in self._codes):
            self._codes[top] = shared
        elif country:
            self._codes[top] = self._said = self.chosen or country
            self._evidence = self._evidence if self.chosen else "its labels"
            geography.learn([Place(self._codes[top], place.name)])
        elif self.chosen and not geography.own:
            self._codes[top] = self.chosen
            geography.learn([Place(self.chosen, place.name or self.chosen)])

    def _new_codes(self, strangers: list[int], parents: dict[int, int]) -> dict[int, str]:
        """A place's own code, or else its name. One that others share takes in its parent's."""
        named, taken = self._named, self._geography.places.places
        codes = {i: named[i].code or named[i].name for i in strangers}
        counts = Counter(codes.values())
        for i in sorted(strangers, key=lambda i: i in parents):
            above = codes.get(parents.get(i, -1)) or self._codes.get(parents.get(i, -1))
            if counts[codes[i]] > 1 and above:
                codes[i] = f"{above}{codes[i]}" if named[i].code else f"{codes[i]} ({above})"
            elif counts[codes[i]] > 1 or codes[i] in taken:
                codes[i] = (
                    named[i].text if named[i].code and named[i].name else f"{codes[i]} ({i + 1})"
                )
        return codes

    def _by_prefix(self, named: Named) -> str | None:
        code, places = named.code, self._geography.places.places
        lengths = range(len(code) - (3 if self._geography.country else 2), 1, -1)
        return next((code[:n] for n in lengths if code[:n] in places and code.isdecimal()), None)

    def _ask_about(self, homeless: list[int], is_new: bool) -> None:
        geography, stated = self._geography, set(self._inquiry.options.labels.values())
        places = [self._named[i] for i in homeless if self._named[i].label not in stated]
        is_lone = len(geography.own) == 1 and (places[1:] or geography.root == NAMELESS)
        if (
            places
            and is_new
            and not (self.chosen or is_lone or not geography.own or self._is_inside())
        ):
            cause = f"its places ({listed((p.label for p in places), 3)}) are not the data set's"
            hint = "Import it into a data set of its own or, to add them to this one,"
            self._inquiry.ask(cause, ["--region", geography.root or ""], hint=hint)
        names = {place.name: code for code, place in geography.places.places.items()}
        for place in places[:10] if not is_new else []:
            close = [names[name] for name in get_close_matches(place.name, names, 1, 0.7)]
            key = f"{place.column}:{place.label}"
            answers = (["--label", f"{key}={means}"] for means in (*close, IGNORED, place.label))
            hint = "To read it as another, " * bool(close) + "to leave it out, or to add it,"
            self._inquiry.ask(
                f"{place.label!r} is not a known region", *answers, hint=hint.capitalize()
            )

    def _is_inside(self) -> bool:
        return self._said in self._geography.own and self._said != self._geography.root

    def _unasked(self, above: dict[int, str]) -> set[str]:
        """Regions that stay whole: finest ones of the data set, or a known list's odd few."""
        geography, own = self._geography, set(self._codes.values())
        parents = {place.parent for place in geography.places.places.values()}
        cut = {code for code in above.values() if code in geography.places.places} - parents
        cut -= {self.chosen or ""}
        siblings = own - parents - {NO_REGION}
        is_odd = len(cut & siblings) < len(siblings) / 2
        unasked = {
            c
            for c in cut
            if (c in geography.own and len(geography.own) > 1) or (is_odd and c in own)
        }
        for code in sorted(unasked - own)[:1] if not self.chosen else []:
            cause = f"cuts {code}, a finest region of the data set, into smaller places"
            holder = geography.shared(unasked - own) or code
            self._inquiry.ask(cause, ["--region", holder], hint="To add them,")
        if unasked & own:
            within = listed(sorted(unasked), 5)
            self._inquiry.tell(f"places within {within} are not added; --region CODE adds one's")
        return unasked & own


def _kind(place: Named) -> str | None:
    text = place.name or place.code
    kinds = {"unknown": meaning("unknown", text), "outside": meaning("outside", text)}
    return (
        "total" if place.is_total else next((kind for kind, is_so in kinds.items() if is_so), None)
    )


def pieces(named: list[Named], geography: Geography) -> np.ndarray:
    """A number above 0 for each place, such as an island, that is only a part of its region."""
    places = geography.places
    is_part = [
        not places.find(p.text) and bool(places.whole_of(p.code) or places.whole_of(p.name))
        for p in named
    ]
    return np.where(np.array(is_part, bool), np.arange(len(named)) + 1, 0)
