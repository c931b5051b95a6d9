"""Which country a name or a code stands for."""

import re
from functools import cache

from babel import Locale
from babel.core import get_global

from cohortes.inputs.places import known_gazetteer, known_places, name_key
from cohortes.inputs.words import languages, mention


@cache
def _by_name() -> dict[str, str]:
    """Names are the Unicode locale data's. A country of seeds/vocabulary keeps its code there."""
    seeded = {name_key(p.name): p.region for p in known_places().values() if not p.parent}
    english = Locale("en").territories
    codes = {code: seeded.get(name_key(name), code) for code, name in english.items()}
    return {
        name_key(name): codes[code]
        for language in reversed(languages())
        for code, name in Locale(language).territories.items()
        if code.isalpha() and code in codes and code not in ("EU", "EZ", "UN", "ZZ")
    } | seeded


def country_named(name: str) -> str | None:
    return _by_name().get(name_key(name)) if len(name) > 3 else None


def country_coded(code: str) -> str | None:
    """By its two or three letters."""
    if not re.fullmatch(r"[A-Z][A-Z_]+", code):
        return None
    if (place := known_gazetteer().find(code)) and not place.parent:
        return place.region
    two = next(iter(get_global("territory_aliases").get(code, [code]))) if code[2:] else code
    return country_named(Locale("en").territories.get(two, ""))


def nuts_country(code: str) -> str | None:
    """The country of one of Eurostat's codes of regions."""
    return country_coded(code[:2]) if re.fullmatch(r"[A-Z]{2}[0-9A-Z]{0,3}", code) else None


def is_no_region(code: str) -> bool:
    """Whether it is Eurostat's code for people of no known region."""
    return bool(re.fullmatch(r"[A-Z]{2}(Z+|X+)", code))


def place_in(text: str) -> str | None:
    """The known place that a title is about. A name that other countries have too is no sign."""
    place = known_gazetteer().mentioned_in(text)
    if place and (mention("country", text) or not mention("namesake", place.name)):
        return place.region
    return mention("country", text)
