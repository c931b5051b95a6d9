"""For every parameter, rows that a demographer might write of any data set."""

from cohortes.scenarios.catalogue import built_in_catalogue

PARAMETERS = built_in_catalogue().parameters

# Values that differ from the default, where a step of a fifth would be no test or no sense.
_SETTINGS = {
    "migration_joint_years": 2,
    "foreign_newborn_share": 0.5,
    "interval_paths": 30,
    "interval_seed": 2,
    "collective_shares_from": 60,
    "headship_open_age": 65,
    "headship_decades_from": 25,
    "household_size_window": 5,
    "survey_minimum_sample": 3000,
    "derived_trend_years": 2,
    "fertility_time_index": 3,
    "later_order_time_index": 3,
    "life_expectancy_window": 9,
    "migration_trend_window": 6,
    "moves_regression_window": 8,
    "headship_window": 6,
    "education_completed_age": 40,
    "brass_window": 2,
}


def rows_of(name, bench, region=None):
    """With what the parameter needs beside it. `region` is for those that can be of one."""
    parameter, year = PARAMETERS[name], bench.base_year + 3
    place = {"region": region} if region and "region" in parameter.by else {}

    def last(indicator, factor=1):
        return factor * bench.last(indicator, place.get("region"))

    def row(value, **cells):
        dated = {"year": year} if parameter.span in ("series", "single_year") else {}
        return {"parameter": name, "value": value} | dated | place | cells

    people, large, base_year = last("population"), bench.largest_region, bench.base_year
    other = next((code for code in bench.frame.tree.finest if code != large), None)
    arrivals = last("immigration") + 0.001 * people
    departures = last("emigration") + 0.001 * people
    rows = {
        "total_fertility": lambda: row(last("total_fertility", 1.1)),
        "mean_age_at_birth": lambda: row(last("mean_age_at_birth") + 0.5),
        "life_expectancy": lambda: row(last("life_expectancy_female") + 1, sex="female"),
        "nowcast_life_expectancy": lambda: row(last("life_expectancy") - 1),
        "nowcast_deaths": lambda: row(last("deaths", 1.15)),
        "horizon_life_expectancy": lambda: row(
            last("life_expectancy_male") + 4, sex="male", year=base_year + 40
        ),
        "immigration": lambda: row(1.1 * arrivals),
        "immigration_from_abroad": lambda: row(1.1 * arrivals),
        "immigration_from_rest": lambda: row(0.1 * arrivals),
        "first_year_immigration": lambda: row(1.1 * arrivals),
        "past_foreign_immigration": lambda: row(2 * arrivals, year=base_year - 2),
        "emigration": lambda: row(0.9 * departures),
        "first_year_emigration": lambda: row(0.9 * departures),
        "net_migration": lambda: row(last("net_migration") + 0.002 * people),
        "emigration_index": lambda: row(80 * departures / people),
        "emigration_ratio": lambda: row(1.5, region=large),
        "moves_index": lambda: row(1.5),
        "immigration_male_share": lambda: row(0.6),
        "emigration_male_share": lambda: row(0.6),
        "naturalisations": lambda: row(0.001 * people),
        "first_year_naturalisations": lambda: row(0.001 * people),
        "naturalisation_share": lambda: row(0.03),
        "headship_rate": lambda: row(0.5, age_from=25, age_to=34),
        "vacancy_rate": lambda: row(0.1),
        "second_home_rate": lambda: row(0.1),
        "homes_built": lambda: row(0.004 * people),
        "jobs_added": lambda: row(0.002 * people),
        "total_population": lambda: row(1.01 * people),
        "unemployment_rate": lambda: row(0.1),
        "commuting_ratio": lambda: row(1.2),
        "derived_rate": lambda: row(0.9, measure="labour_force", age_from=25, age_to=54),
        "derived_factor": lambda: row(0.9, measure="labour_force"),
        "derived_trend_window": lambda: row(5, measure="pupils"),
        "destination_share": lambda: row(1, region=large, to_region=other),
        "zone_share": lambda: row(1, zone="north"),
        "skipped_year": lambda: row(1, year=base_year - 2),
        "repair_moves_index": lambda: row(1, year=base_year - 3),
        "drop_current_immigration": lambda: row(1, region=large),
        "drop_lagged_immigration": lambda: row(1, region=large),
        "brass_alpha": lambda: row(0.1, region=large),
        "brass_beta": lambda: row(1.05, region=large),
        "life_expectancy_floor": lambda: row(40),
        "life_expectancy_ceiling": lambda: row(100),
    }
    if name in rows:
        return [rows[name]()]
    if parameter.measure == "factor":
        return [row(1.1)]
    return [row(_SETTINGS.get(name) or _another_value(parameter))]


def _another_value(parameter):
    if parameter.measure != "whole_number":
        return 0.8 * parameter.default
    return (
        int(1 - parameter.default)
        if parameter.maximum == 1
        else round(0.6 * parameter.default) or 1
    )


def suits(name, bench, choices):
    """Whether the row is sound on this data and under these methods, as the manual has it."""
    parameter, frame = PARAMETERS[name], bench.frame
    component, has_regions = parameter.component, bench.has_regions and choices["regional_years"]
    is_dated = parameter.span in ("series", "single_year")
    needs_regions = component in ("moves", "housing", "jobs") or (
        parameter.span == "constant" and "region" in parameter.by
    )
    return not any(
        (
            parameter.methods and choices[component] not in parameter.methods,
            needs_regions and not has_regions,
            component == "naturalisation" and frame.origin != "nationality",
            is_dated
            and component in ("headship", "dwellings", "housing")
            and not frame.has_headship,
            component == "housing" and choices["headship"] == "propensity",
            component in ("jobs", "derived") and not {"labour_force", "pupils"} <= frame.measures,
            name == "zone_share" and "north" not in frame.zones,
            # Nobody comes from the rest of a tree that is built whole.
            name == "immigration_from_rest"
            and frame.tree.root == bench.session.plan.dataset.tree.root,
        )
    )


def without_rivals(names):
    """The first of those that state the same thing, or that each decide the same flows."""
    taken, kept = set(), []
    for name in names:
        parameter = PARAMETERS[name]
        claims = {parameter.quantity}
        if parameter.measure in ("net", "capacity"):
            claims |= {"immigration", "emigration", "moves", "shares of men"}
        if parameter.measure in ("abroad", "rest") or name == "first_year_immigration":
            claims |= {"immigration"}
        if name in ("first_year_emigration", "extra_arrivals_stay"):
            claims |= {"emigration"}
        if not claims & taken:
            kept.append(name)
            taken |= claims
    return kept
