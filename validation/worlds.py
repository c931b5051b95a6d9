"""Seeded populations with a known truth, drawn person by person with none of the library's code."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.int64]
AGES = np.arange(101)
FIRST_YEAR = 2010
_DYING = (0.003 * (AGES == 0) + 2e-4 + np.array([[1.2e-5], [2.4e-5]]) * np.exp(0.1 * AGES))[:, None]
_BEARING = np.exp(-(((AGES - 31) / 5.5) ** 2) / 2) * (AGES >= 15) * (AGES < 50) / 13.8
_MIGRATING = 0.3 + 0.7 * np.exp(-AGES / 10) + 2.5 * np.exp(-(((AGES - 28) / 9) ** 2))
_FRESHERS, _GRADUATES = 19, 23


@dataclass
class World:
    """Cubes are by region, sex, origin and age. Flows are by age at the event."""

    stocks: dict[int, Counts] = field(default_factory=dict)
    flows: dict[str, dict[int, Counts]] = field(default_factory=lambda: defaultdict(dict))
    # By year: region left, region entered.
    pairs: dict[int, Counts] = field(default_factory=dict)
    # The year that first shows it, the region absorbed and the one that absorbs it.
    merger: tuple[int, int, int] | None = None
    census: int | None = None

    def net_migration(self, year: int) -> Counts:
        signs = {"immigration": 1, "emigration": -1, "moves_in": 1, "moves_out": -1}
        return np.sum([sign * self.flows[name][year] for name, sign in signs.items()], axis=0)


def draw_world(random: np.random.Generator) -> World:
    regions = round(200 ** (random.random() ** 2))
    smallest, largest = np.sort(random.uniform(np.log(5), np.log(5e6), 2))
    sizes = np.exp(random.uniform(smallest, largest, regions)).round().astype(int)
    origins = np.array([[0.85], [0.15]] if random.random() < 0.25 else [[1.0]])
    shape = np.cumprod(1 - _DYING, axis=-1) * origins * (1 + 0.1 * np.sin(AGES / 7))
    stock = random.multinomial(sizes, shape.ravel() / shape.sum()).reshape(regions, *shape.shape)
    last_year, world = FIRST_YEAR + int(random.integers(2, 6)), World()
    students = np.zeros_like(stock[..., 0])
    if random.random() < 0.3:
        town = random.integers(regions)
        students[town, :, 0] = sizes[town] // 50
        stock[..., _FRESHERS:_GRADUATES] += students[..., None]
    if regions > 1 and random.random() < 0.25:
        absorbed, absorbing = map(int, random.choice(regions, 2, replace=False))
        world.merger = int(random.integers(FIRST_YEAR, last_year)) + 1, absorbed, absorbing
    if random.random() < 0.25:
        world.census = int(random.integers(FIRST_YEAR, last_year)) + 1
    fertility = random.uniform(1.1, 2.6)
    arriving, leaving, moving = random.lognormal(np.log(0.008), 0.6, (3, regions, 1, 1, 1))
    levels = _Levels(fertility, arriving, leaving, moving, students, shape / shape.sum())
    world.stocks[FIRST_YEAR] = stock
    for year in range(FIRST_YEAR, last_year):
        stock = _live_a_year(world, year, levels, random)
        if world.merger and world.merger[0] == year + 1:
            _, absorbed, absorbing = world.merger
            stock[absorbing] += stock[absorbed]
            students[absorbing] += students[absorbed]
            stock[absorbed] = students[absorbed] = 0
        if world.census == year + 1:
            stock = random.binomial(stock, random.uniform(0.94, 0.98, (regions, 1, 1, 1)))
        world.stocks[year + 1] = stock
    return world


@dataclass(frozen=True)
class _Levels:
    fertility: float
    arriving: NDArray[np.float64]
    leaving: NDArray[np.float64]
    moving: NDArray[np.float64]
    students: Counts
    structure: NDArray[np.float64]


def _live_a_year(world: World, year: int, levels: _Levels, random: np.random.Generator) -> Counts:
    stock = world.stocks[year]
    sizes = stock.sum(axis=(1, 2, 3))
    births = random.poisson(stock[:, :1] * levels.fertility * _BEARING * [[[0.485]], [[0.515]]])
    people = np.roll(stock, 1, axis=-1)
    people[..., -1] += people[..., 0]
    people[..., 0] = 0
    people[:, :, 0, 0] = births.sum(axis=(2, 3))
    flows = {"deaths": random.binomial(people, _DYING)}
    people -= flows["deaths"]
    flows["emigration"] = np.zeros_like(people)
    flows["emigration"][..., _GRADUATES] = np.minimum(levels.students, people[..., _GRADUATES])
    flows["emigration"] += random.binomial(
        people - flows["emigration"], levels.leaving * _MIGRATING
    )
    people -= flows["emigration"]
    pull = sizes * (1 - np.eye(len(sizes)))
    can_move = pull.any(axis=1)[:, None, None, None]
    flows["moves_out"] = random.binomial(people, levels.moving * _MIGRATING * can_move)
    flows["moves_in"], pairs = np.zeros_like(people), np.zeros(pull.shape, np.int64)
    for source in np.flatnonzero(can_move):
        cells = np.nonzero(flows["moves_out"][source])
        moved = random.multinomial(
            flows["moves_out"][source][cells], pull[source] / pull[source].sum()
        )
        flows["moves_in"][:, cells[0], cells[1], cells[2]] += moved.T
        pairs[source] = moved.sum(axis=0)
    expected = sizes[:, None, None, None] * levels.structure * levels.arriving * _MIGRATING
    flows["immigration"] = random.poisson(expected * random.lognormal(0, 0.1))
    flows["immigration"][..., _FRESHERS] += levels.students
    for name, by_cohort in flows.items():
        before_birthday = random.binomial(by_cohort, 0.5 * (AGES > 0))
        world.flows[name][year] = by_cohort - before_birthday + np.roll(before_birthday, -1, -1)
    world.flows["births"][year], world.pairs[year] = births, pairs
    return people - flows["moves_out"] + flows["moves_in"] + flows["immigration"]
