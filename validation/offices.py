"""A drawn world, published as an office might: some tables, each at a grain of its own."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from worlds import AGES, Counts, World, draw_world

_AGE_GROUPS = (AGES, AGES[:91], AGES[:86:5], np.array([0, 15, 65]), AGES[:1])
_MIGRATION = (("immigration", "emigration"), ("immigration",), ("net_migration",), ())
_PER_PARENT = 12


@dataclass(frozen=True)
class Published:
    """`is_in_thousands` is a mistake: the population alone is in that unit."""

    world: World
    codes: list[str]
    migration: tuple[str, ...]
    has_undeclared_step: bool
    is_in_thousands: bool


def publish(seed: int, folder: Path) -> Published:
    random = np.random.default_rng(seed)
    world = draw_world(random)
    first = next(iter(world.stocks.values()))
    codes = [f"R{region:03}" for region in range(len(first))]
    parents = [f"P{region // _PER_PARENT:02}" for region in range(len(first))]
    levels = (codes, parents, ["ALL"] * len(codes))
    folder.mkdir(parents=True)
    (folder / "dataset.yml").write_text(
        f"name: world {seed}\nsynthetic: true\norigin: birthplace\n"
    )
    tree = {"ALL": ""} | dict.fromkeys(parents, "ALL") | dict(zip(codes, parents, strict=True))
    _save(folder / "regions", pd.DataFrame({"region": [*tree], "parent": [*tree.values()]}))

    def table(cubes: dict[int, Counts], level: int | None = None, ages: int = 5) -> pd.DataFrame:
        holders = levels[random.choice([0, 0, 1, 2]) if level is None else level]
        return _rows(cubes, holders, _AGE_GROUPS[random.integers(ages)], *random.random(2) < 0.7)

    population = table(world.stocks, level=0, ages=4)
    if is_in_thousands := bool(random.random() < 0.05 and first.sum() > 1e5):
        population["count"] /= 1000
    _save(folder / "population", population)
    migration = _MIGRATION[random.integers(len(_MIGRATION))]
    world.flows["net_migration"] = {year: world.net_migration(year) for year in world.pairs}
    if len(codes) > 1 and random.random() < 0.7 and np.any(list(world.pairs.values())):
        by_pair = random.random() < 0.5
        moves = _pairs(world, codes) if by_pair else table(world.flows["moves_out"], level=0)
        _save(folder / "moves", moves.rename(columns={"region": "from_region"}))
        published = world.flows
    else:
        # An office with no table of moves counts whoever crosses a region's border.
        published = world.flows | {
            name: {year: cube + world.flows[part][year] for year, cube in world.flows[name].items()}
            for name, part in (("immigration", "moves_in"), ("emigration", "moves_out"))
        }
    for name in ("births", "deaths", *migration):
        _save(folder / name, table(published[name]))
    if is_declared := random.random() < 0.5:
        _declare(world, codes, folder)
    has_step = bool(world.merger or world.census)
    return Published(world, codes, migration, has_step and not is_declared, is_in_thousands)


def _rows(
    cubes: dict[int, Counts], holders: list[str], starts: Counts, by_sex: bool, by_origin: bool
) -> pd.DataFrame:
    grouped = np.add.reduceat(np.array(list(cubes.values())), starts, axis=-1)
    origins = ["native", "foreign"][: grouped.shape[3]]
    axes = {"year": list(cubes), "region": holders, "sex": ["female", "male"], "origin": origins}
    index = pd.MultiIndex.from_product([*axes.values(), starts], names=[*axes, "age_from"])
    kept = {"sex": by_sex, "origin": by_origin and len(origins) > 1, "age_from": len(starts) > 1}
    keys = [name for name in index.names if kept.get(str(name), True)]
    rows = pd.Series(grouped.ravel(), index, name="count").groupby(keys).sum().reset_index()
    if "age_from" in rows:
        ends = dict(zip(starts[:-1], starts[1:] - 1, strict=True))
        rows["age_to"] = rows["age_from"].map(ends).astype("Int64")
    return rows


def _pairs(world: World, codes: list[str]) -> pd.DataFrame:
    names = ["year", "from_region", "to_region"]
    index = pd.MultiIndex.from_product([list(world.pairs), codes, codes], names=names)
    rows = pd.Series(np.ravel(list(world.pairs.values())), index, name="count").reset_index()
    return rows[rows["from_region"] != rows["to_region"]]


def _declare(world: World, codes: list[str], folder: Path) -> None:
    if world.merger:
        year, absorbed, absorbing = world.merger
        change = {"year": [year], "from_region": codes[absorbed], "to_region": codes[absorbing]}
        _save(folder / "region_changes", pd.DataFrame(change))
    if world.census:
        _save(folder / "breaks", pd.DataFrame({"year": [world.census], "table": "population"}))


def _save(stem: Path, rows: pd.DataFrame) -> None:
    rows.to_csv(stem.with_suffix(".csv"), index=False)
