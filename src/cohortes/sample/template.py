"""The sample as a data set to edit, with a comment at the top of each file."""

import textwrap
from pathlib import Path

from cohortes.sample.writing import write_sample
from cohortes.scenarios.catalogue import COMPONENTS, built_in_catalogue

_GRAIN = (
    "Leave out any column that your data lacks, and use any age groups and any level of region. "
    "For several files of different grain, make a folder with this file's name."
)
_COMMENTS = {
    "dataset.yml": "Optional keys: base_year (default: the last population year), origin "
    "(birthplace or nationality), reference_date (01-01) and credit. Remove `synthetic` "
    "once the figures are real.",
    "regions.csv": "One tree of any depth. The root has no parent. Codes are text: 01 stays 01.",
    "population.csv": "Residents on 1 January. A blank age_to is the open group. Within a year "
    f"and region every row is needed, with 0 where nobody lives. {_GRAIN}",
    "births.csv": "Births in the year. Age and origin are the mother's; sex is the child's. "
    f"A missing row is zero. {_GRAIN}",
    "deaths.csv": f"Deaths in the year, by age at death. A missing row is zero. {_GRAIN}",
    "immigration.csv": "Optional: arrivals from abroad. Without it they come from the change in "
    f"population that nothing else explains. {_GRAIN}",
    "emigration.csv": f"Optional: departures abroad. {_GRAIN}",
    "headship.csv": "Optional: from a survey or census, the persons who live in households and the "
    "heads among them. sample_size is the respondents behind the row; leave it out for a census.",
    "household_sizes.csv": "Optional: the persons who live in households of each size.",
    "derived/labour_force.csv": "Optional: any part of the population, as counts or rates at any "
    "grain. The file names the measure. This name also lets jobs lead a scenario.",
    "derived/pupils.csv": "Optional: another part of the population, here as counts.",
    "moves/pairs.csv": "Optional: moves between regions. If you have only departures and "
    "arrivals, give one file with from_region and another with to_region.",
    "moves/shape_rates.csv": "A `count` must be met. A `rate` or a `weight` only gives it a shape: "
    "here, by age and origin. With no year, it serves every year.",
}
_SCENARIOS = """scenario,based_on,description,years,regional_years,{components}
more_children,constant,Fertility rises to 1.6 children per woman.,,{blanks}
"""
_ASSUMPTIONS = """scenario,parameter,year,region,sex,origin,value
more_children,total_fertility,2035,,,,1.6
"""


def write_template(folder: Path) -> None:
    write_sample(folder)
    scenarios = _SCENARIOS.format(components=",".join(COMPONENTS), blanks="," * len(COMPONENTS))
    (folder / "scenarios.csv").write_text(scenarios, encoding="utf-8")
    (folder / "assumptions.csv").write_text(_ASSUMPTIONS, encoding="utf-8")
    for name, comment in (_COMMENTS | _scenario_comments()).items():
        lines = [line for part in comment.split("\n") for line in textwrap.wrap(part, 98)]
        text = (folder / name).read_text(encoding="utf-8")
        (folder / name).write_text("".join(f"# {x}\n" for x in lines) + text, encoding="utf-8")


def _scenario_comments() -> dict[str, str]:
    choices = (
        f"  {component}: {', '.join(built_in_catalogue().methods(component))}"
        for component in COMPONENTS
    )
    meanings = (
        f"  {name}: {each.description}" for name, each in built_in_catalogue().parameters.items()
    )
    return {
        "scenarios.csv": "Your own scenarios. A blank cell inherits from based_on. The methods:\n"
        + "\n".join(choices),
        "assumptions.csv": "A series runs straight from the last observed value through its "
        "points, then stays flat. A blank region, sex or origin means all together. Settings, "
        "such as windows, have a blank year. The parameters:\n" + "\n".join(meanings),
    }
