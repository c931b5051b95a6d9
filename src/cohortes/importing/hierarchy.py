"""The tree of a file's own places: from what it declares, its codes, its sums and its levels."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from cohortes.demography.cube import Floats
from cohortes.importing.countries import country_named
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.naming import Named
from cohortes.importing.sums import Groups, Sums


@dataclass(frozen=True)
class Hierarchy:
    """By position among the file's places. `repeats` hold the others again, in an unknown way."""

    parents: dict[int, int]
    repeats: list[int]


def hierarchy_of(
    named: list[Named], places: list[int], sizes: Floats | None, inquiry: Inquiry
) -> Hierarchy:
    """`sizes` is None where the figures are rates, which do not add up."""
    listed, stated = set(places), set(inquiry.options.labels.values())
    parents = {
        i: parent for i in places if (parent := named[i].parent) in listed and parent is not None
    }
    apart = frozenset(i for i in places if named[i].label in stated)
    sums = None if sizes is None else Sums(sizes, apart)

    def tops() -> list[int]:
        return [i for i in places if i not in parents]

    def adopt(groups: Groups) -> None:
        parents.update({part: whole for whole, parts in groups.items() for part in parts})

    adopt(_by_codes(named, places, set(parents), sums))
    totals = [i for i, place in enumerate(named) if place.is_total]
    if sums is None or len(tops()) < 2 or any(sums.adds_up(i, tops()) for i in totals):
        return Hierarchy(parents, [])
    sure, doubtful = sums.subtotals(tops())
    adopt(sure)
    adopt(_by_ranks(named, tops(), sums))
    for whole, parts in doubtful.items():
        if not set(parts) & set(parents):
            _ask_about(
                named[whole], [named[i] for i in parts], len(parts) + 1 == len(places), inquiry
            )
    largest = max(tops(), key=lambda i: np.nansum(sums.sizes[i]))
    others = [i for i in tops() if i != largest]
    if country_named(named[largest].name) and sums.fits(largest, others):
        adopt({largest: others})
    return Hierarchy(parents, sums.second_list(tops()))


def _ask_about(whole: Named, parts: list[Named], is_all: bool, inquiry: Inquiry) -> None:
    key = f"{whole.column}:{whole.label}"
    cause = (
        f"{whole.label!r} equals the sum of {', '.join(p.label for p in parts)}, maybe by chance"
    )
    as_sum = ["--label", f"{key}={'total' if is_all else 'ignore'}"]
    hint = "To take it as their total, or as a region beside them,"
    inquiry.ask(cause, as_sum, ["--label", f"{key}={whole.label}"], hint=hint)


def _by_codes(named: list[Named], places: list[int], held: set[int], sums: Sums | None) -> Groups:
    """0114 lies in 01, and 04610 in 04600, where their figures allow."""
    codes = {named[i].code: i for i in places if named[i].code}
    stems = {code.rstrip("0"): i for code, i in sorted(codes.items()) if code.endswith("00")}
    groups, refused = defaultdict[int, list[int]](list), set[int]()
    while True:
        groups.clear()
        for code, i in codes.items():
            starts = (code[:length] for length in range(len(code) - 1, -1, -1))
            holders = (own.get(start) for start in starts for own in (codes, stems))
            holder = next(
                (h for h in holders if h is not None and h != i and h not in refused), None
            )
            if holder is not None and i not in held:
                groups[holder].append(i)
        wrong = {w for w, parts in groups.items() if not _holds(named, w, parts, sums)}
        # A wrong subtotal lower down keeps its parts from the right one above.
        if not (lowest := {w for w in wrong if not wrong & set(groups[w])} or wrong):
            return dict(groups)
        refused |= lowest


def _holds(named: list[Named], whole: int, parts: list[int], sums: Sums | None) -> bool:
    code = named[whole].code
    is_plain = all(
        named[i].code.startswith(code) and len(named[i].code) > len(code) + 1 for i in parts
    )
    if sums is None:
        return is_plain
    if not sums.fits(whole, parts):
        return False
    share = np.nansum(sums.total(parts)) / max(np.nansum(sums.sizes[whole]), 1e-9)
    return is_plain or not code.strip("0") or share > 0.99


def _by_ranks(named: list[Named], tops: list[int], sums: Sums) -> Groups:
    """A place lies in the last one before it of a wider level, if it fits there."""
    groups: Groups = defaultdict(list)
    above: list[tuple[int, int]] = []
    for i in tops:
        if (rank := named[i].rank) is None:
            continue
        above = [holder for holder in above if holder[0] < rank]
        if above:
            groups[above[-1][1]].append(i)
        above.append((rank, i))
    return {whole: parts for whole, parts in groups.items() if sums.fits(whole, parts)}
