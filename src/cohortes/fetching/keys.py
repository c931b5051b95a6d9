"""An SDMX key that asks for one country, from the codes that a table is said to have."""

import re
from collections.abc import Mapping, Sequence

from cohortes.fetching.service import NoResultError

_DIMENSION = re.compile(r"<(?:\w+:)?KeyValue\s+id=\"(\w+)\"(.*?)</(?:\w+:)?KeyValue>", re.DOTALL)
_CODE = re.compile(r"<(?:\w+:)?Value[^>]*>\s*([\w-]+)\s*<")
_PLACE, _TIME = "geo", "TIME_PERIOD"


def key_for(constraint: str, country: str, only: Mapping[str, Sequence[str]]) -> str:
    """Dimensions come in the table's own order. Empty if the constraint lists no places."""
    codes = {name: _CODE.findall(body) for name, body in _DIMENSION.findall(constraint)}
    places = [code for code in codes.get(_PLACE, []) if re.fullmatch(rf"{country}\w{{0,3}}", code)]
    if _PLACE in codes and not places:
        raise NoResultError(f"the table has no figures for {country}")
    chosen = {name: [x for x in only[name] if x in codes.get(name, [])] for name in only}
    chosen[_PLACE] = [code for code in places if "_" not in code]
    parts = ("+".join(chosen.get(name, [])) for name in codes if name != _TIME)
    return ".".join(parts) if places else ""
