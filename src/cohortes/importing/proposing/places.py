"""The place that a file is about, whose regions it has, and what to do with new ones."""

from difflib import get_close_matches

from cohortes.diagnostics.notes import listed
from cohortes.importing.countries import country_named, nuts_country, place_in
from cohortes.importing.formats.cells import INDENT
from cohortes.importing.geography import NAMELESS, Geography, country_of
from cohortes.importing.mapping.lines import Line
from cohortes.importing.options import CODE_OF, IGNORED, PLACES, SUMMED
from cohortes.importing.proposing import nuts
from cohortes.importing.proposing.hierarchy import propose_tree
from cohortes.importing.proposing.proposal import Proposal, labelling
from cohortes.importing.proposing.roles import specific
from cohortes.importing.proposing.subjects import ask_about_subtotals
from cohortes.importing.reading.naming import CODE, Named, named_places, place_columns
from cohortes.importing.reading.placing import Placing, country_of_place
from cohortes.inputs.places import known_gazetteer, known_places
from cohortes.inputs.words import meaning, mention


def propose_places(proposal: Proposal) -> set[str]:
    """Returns the code and names of the file's country, as far as they are known."""
    mapping, geography = proposal.mapping, proposal.frame.geography.copy()
    order, groups = mapping.under("columns"), place_columns(mapping, proposal.inquiry)
    for column in groups.pop(SUMMED, ()):
        ask_about_subtotals(proposal, column)
    for columns in sorted(groups.values(), key=lambda columns: order.index(columns[0])):
        _arrange(proposal, columns)
    ends = [x for role, x in place_columns(mapping, proposal.inquiry).items() if role in PLACES]
    cells, columns = proposal.cells, next(iter(ends), [])
    named = [x for x in named_places(cells, mapping, columns)[0] if not x.kind] if ends else []
    about = ". ".join([cells.context, proposal.stem, cells.notes, *proposal.columns])
    said = place_in(about) or _home_in(proposal.listed("origin"))
    _propose_known(proposal, geography, named, said)
    if mapping.get("regions", "known") == "nuts":
        nuts.ignore_other_editions(proposal, geography, columns)
    elif named and mapping.get("regions", "known") != "countries":
        placing = Placing(mapping, geography)
        _tell_namesakes(proposal, placing, named)
        propose_tree(proposal, placing, columns)
        for each in ends:
            _propose_new(proposal, geography, each)
    if geography.root not in (None, NAMELESS):
        proposal.note("place", geography.root or "", "the data set")
    roots = {place.name for place in geography.own.values() if not place.parent}
    return {said or "", geography.country or "", country_of(mapping.get("place")), *roots} - {""}


def _arrange(proposal: Proposal, columns: list[str]) -> None:
    """Pairs names with their codes, and orders the columns from the widest places."""
    mapping, count = proposal.mapping, proposal.count
    if all(mapping.lines["columns", column, "role"].number for column in columns):
        return

    def is_coded(column: str) -> bool:
        labels = specific(proposal.cells.listed(column))
        is_headed = mention("code_header", column) and not any(" " in label for label in labels)
        return bool(is_headed) or all(map(CODE.fullmatch, labels))

    def restate(column: str, role: str, evidence: str) -> None:
        mapping.lines["columns", column, "role"] = Line(role, evidence)

    if mapping.role(INDENT) == "level" and count(INDENT, *columns) > 1.5 * count(*columns):
        restate(INDENT, IGNORED, "it is not the indent of places")
    coded, tiers = [x for x in columns if is_coded(x)], [x for x in columns if not is_coded(x)]
    spare = [x for x in mapping.columns(IGNORED) if mention("code_header", x) and is_coded(x)]
    spare = [x for x in spare if x not in proposal.options.columns and count(x) > 1]
    for column in (x for x in tiers if not mapping.column(CODE_OF + x)):
        # Namesakes aside, a code and its name go one to one.
        twins = [x for x in coded if count(x, column) <= 1.3 * min(count(x), count(column))]
        twins.sort(key=lambda x: (count(x, column), abs(columns.index(x) - columns.index(column))))
        twins += [x for x in spare if count(x, column) == count(x) == count(column)]
        for twin in twins[:1]:
            restate(twin, CODE_OF + column, "they go one to one")
            (coded if twin in coded else spare).remove(twin)
    levels = mapping.columns("level")
    for column in coded:
        is_repeat = any(count(column, x) == count(column) == count(x) for x in tiers)
        is_implied = levels and tiers and count(column, *levels, *tiers) == count(*levels, *tiers)
        if is_repeat or is_implied:
            restate(column, IGNORED, "the other columns of places say the same")
        else:
            tiers.append(column)
    for column in sorted(
        tiers, key=lambda x: ("" in proposal.cells.listed(x), count(x), columns.index(x))
    ):
        mapping.put_last(column)


def _home_in(origins: list[str]) -> str | None:
    """The country whose natives a list of origins sets apart."""
    named = specific(origins)
    rest = [x for x in named if not meaning("origin", x) and not mention("outside", x)]
    if len(rest) == 1:
        return meaning("nationals", rest[0]) or (country_named(rest[0]) if named[1:] else None)
    # An office names other countries by their nouns, and its own by the adjective.
    codes = {code for label in rest if (code := meaning("nationals", label))}
    nouns = sum(bool(country_named(label)) for label in rest)
    return codes.pop() if len(codes) == 1 and nouns > 0.4 * len(rest) else None


def _propose_known(
    proposal: Proposal, geography: Geography, named: list[Named], said: str | None
) -> None:
    mapping, key = proposal.mapping, ("regions", "known")
    countries = [x for x in named if country_of_place(x, "countries")]
    is_ours = named[1:] and all(geography.ours.find(place.text) for place in named)
    if nuts.are_nuts(named):
        proposal.note(key, "nuts", f"Eurostat's codes, such as {named[-1].code}")
    elif len(countries) > 0.6 * len(named) and not is_ours:
        proposal.note(key, "countries", f"their names or codes, such as {countries[0].label}")
    if (known := mapping.get(*key)) in ("nuts", "countries"):
        _propose_country(proposal, sorted({x for p in named if (x := country_of_place(p, known))}))
        return
    is_open = not geography.own.keys() - {NAMELESS}
    if stated := mapping.get("place"):
        if not geography.ours.find(stated) and (place := known_gazetteer().find(stated)):
            proposal.note(key, country_of(place.region), "its place")
    elif said in known_places() and (is_open or geography.country or said in geography.own):
        proposal.note("place", said or "", "its title, labels or name")
        proposal.note(key, country_of(said or ""), "its place")
    elif is_open:
        _look_for_a_country(proposal, named)


def _propose_country(proposal: Proposal, countries: list[str]) -> None:
    root = proposal.frame.geography.root or ""
    if len(countries) == 1:
        proposal.note("place", countries[0], "its labels")
    elif (home := nuts_country(root) or country_of(root)) in countries:
        proposal.note("place", home, "the data set")
    elif countries and not proposal.mapping.get("place"):
        answers = (["--region", code] for code in countries[:3])
        cause = f"holds several countries ({listed(countries, 5)})"
        proposal.ask(cause, *answers, remedy="Choose one with --region, as in")


def _look_for_a_country(proposal: Proposal, places: list[Named]) -> None:
    """Many countries number their regions 01, 02 and so on, or share names: neither is a sign."""
    matches = ((x, known_gazetteer().find(x.text)) for x in places if x.name)
    if not (found := {x: known for x, known in matches if known and known.parent}):
        return
    country = country_of(next(iter(found.values())).region)
    sure = [place for place in found if not mention("namesake", place.name)]
    is_most, are_coded = len(found) > len(places) / 2, all(place.code for place in found)
    if (is_most and sure) or (are_coded and (sure[2:] or len(found) == len(places))):
        proposal.note(("regions", "known"), country, "the names of its regions")
    elif len(found) == len(places):
        cause = f"names only places that several countries have ({listed(x.name for x in found)})"
        answers = (["--region", code] for code in (country, NAMELESS))
        proposal.ask(cause, *answers, remedy="Give your country's code, or")


def _tell_namesakes(proposal: Proposal, placing: Placing, named: list[Named]) -> None:
    """Among unknown places, a few names that match are namesakes, such as a town and a province."""
    found = {x: known for x in named if (known := placing.find(x))}
    for place, known in found.items() if len(found) < len(named) / 2 else ():
        is_holder = known.region == placing.whole or any(x.column != place.column for x in named)
        if not place.code and known.region in known_places() and known.parent and not is_holder:
            proposal.note_label(
                place.column, place.label, place.label, "a namesake of a known region"
            )


def _propose_new(proposal: Proposal, geography: Geography, columns: list[str]) -> None:
    """Places that the data set lacks join it only on evidence."""
    mapping, key, chosen = proposal.mapping, ("regions", "new"), proposal.options.region
    named, placing = named_places(proposal.cells, mapping, columns)[0], Placing(mapping, geography)
    places = [i for i, place in enumerate(named) if not place.kind]
    found: dict[int | None, str] = {i: x.region for i in places if (x := placing.find(named[i]))}
    holders = {named[i].parent for i in places if i in found}
    strangers = [i for i in places if i not in found and i not in holders]
    strangers = [
        i for i in strangers if named[i].label not in mapping.labels(named[i].column).values()
    ]
    if not strangers or mapping.get(*key):
        return
    above = {
        i: found.get(named[i].parent, "") or placing.holder_by_code(named[i]) for i in strangers
    }
    homeless = [named[i] for i in strangers if not above[i] and named[i].parent is None]
    parents = {place.parent for place in geography.places.places.values()}
    finest, given = set(filter(None, above.values())) - parents, set(found.values())
    is_odd = len(finest & given) < len(given - parents) / 2
    whole = {
        x
        for x in finest
        if (x in geography.own and len(geography.own) > 1) or (is_odd and x in given)
    }
    if homeless and len(strangers) <= len(places) / 2:
        _ask_about_each(proposal, geography, homeless)
    elif chosen and (placing.whole in finest or not whole & given):
        proposal.note(key, "add", "--region")
    elif whole and whole <= given:
        proposal.note(key, IGNORED, f"they lie within {listed(sorted(whole), 5)}, which stay whole")
        left_out = listed((repr(named[i].label) for i in strangers), 3)
        proposal.inquiry.tell(
            f"left out, as parts of regions that stay whole: {left_out}; "
            f"--region {min(whole)} adds those of {min(whole)}"
        )
    elif whole:
        cause = f"cuts {min(whole - given)}, a finest region of the data set, into smaller places"
        proposal.ask(cause, ["--set", "new=add"], remedy="To add them, give")
    elif len(geography.own) > 1 and not homeless:
        proposal.note(key, "add", "they lie within regions of the data set")
    elif len(geography.own) > 1 or (geography.root not in (None, NAMELESS) and len(homeless) == 1):
        cause = f"its places ({listed((x.label for x in homeless), 3)}) are not the data set's"
        remedy = "Import it into a data set of its own or, to add them to this one, give"
        proposal.ask(cause, ["--set", "new=add"], remedy=remedy)


def _ask_about_each(proposal: Proposal, geography: Geography, places: list[Named]) -> None:
    names = {place.name: code for code, place in geography.places.places.items()}
    for place in places[:10]:
        close = [names[name] for name in get_close_matches(place.name, names, 1, 0.7)]
        answers = (
            labelling(place.column, {place.label: x}) for x in (*close, IGNORED, place.label)
        )
        remedy = f"To {'read it as another, to ' if close else ''}leave it out, or to add it, give"
        proposal.ask(f"{place.label!r} is not a known region", *answers, remedy=remedy)
    if places[10:]:
        cause = f"{len(places) - 10} more of its places are not known regions"
        proposal.ask(cause, ["--set", "new=ignore"], ["--set", "new=add"])
