"""Textbook formulas, written apart from the SQL. Age is the last axis."""

import numpy as np


def life_table(rates):
    """Probabilities of dying, survivors, person-years and life expectancy, by a constant force."""
    dying = 1 - np.exp(-rates)
    dying[..., 0] = rates[..., 0] / (1 + 0.86 * rates[..., 0])
    dying[..., 100] = 1
    alive = np.ones_like(dying)
    alive[..., 1:] = (1 - dying[..., :-1]).cumprod(axis=-1)
    lived = alive * dying / rates
    return dying, alive, lived, lived[..., ::-1].cumsum(axis=-1)[..., ::-1] / alive


def rates_from(dying):
    rates = -np.log(1 - np.minimum(dying, 1 - 1e-15))
    rates[..., 0] = dying[..., 0] / (1 - 0.86 * dying[..., 0])
    return rates


def near(values, reach, statistic=np.mean):
    """Over age ± reach, cut short at the ends. The reach may differ by age."""
    reaches = np.broadcast_to(reach, values.shape[-1])
    spans = [slice(max(age - far, 0), age + far + 1) for age, far in enumerate(reaches)]
    return np.stack([statistic(values[..., span], axis=-1) for span in spans], axis=-1)


def shares(values, axis=-1):
    return values / values.sum(axis=axis, keepdims=True)


def smoothed(values, kernel):
    """The texts' moving averages, with the sum over age kept."""
    result, ages = values.copy(), np.arange(101)
    if kernel == "tapered":
        tail = np.array([1] * 11 + [0.8, 0.6, 0.4, 0.2, 0])
        result[..., 85:] = values[..., 85:].sum(axis=-1, keepdims=True) * tail / tail.sum()
    if kernel == "level":
        result[..., 84:] = values[..., 84:].mean(axis=-1, keepdims=True)
    retiring = np.where((ages >= 60) & (ages <= 70), 1, 2)
    others = {"five": [2], "retirement": [retiring], "double_seven": [3, 3]}
    for reach in others.get(kernel, [2, 2, 2]):
        result = near(result, reach)
    return shares(result) * values.sum(axis=-1, keepdims=True)


def log_trend(yearly, years_ahead, first_time=1, is_free=False):
    """a + b·ln t from the last year on, by half the observed range at most. Year is first."""
    times = np.log(first_time + np.arange(len(yearly) + years_ahead))
    slope, level = np.polyfit(times[: len(yearly)], yearly.reshape(len(yearly), -1), 1)
    line = (level + np.outer(times[len(yearly) - 1 :], slope)).reshape(-1, *yearly.shape[1:])
    reach = np.inf if is_free else np.ptp(yearly, axis=0) / 2
    return line[0] + (line - line[0]).clip(-reach, reach)


def one_more_event(events, exposure, prior):
    """A rate with one more event, and the exposure that the prior rate needs for it."""
    with np.errstate(divide="ignore"):
        return (events + 1) / (exposure + 1 / prior)


def ratios_to_root(events, exposed, parents, reach, prior_events):
    """Each region's events over those at the root's rates, drawn towards its parent's ratio."""
    root = events["N"] / exposed["N"]

    def shrunk(code, reach, prior):
        found, expected = (near(x, reach, np.sum) for x in (events[code], root * exposed[code]))
        return (found + prior_events * prior) / (expected + prior_events)

    ratios = {}
    for code, parent in parents.items():
        level = shrunk(parent or code, 101, 1)
        shape = shrunk(parent or code, reach, level) / level
        ratios[code] = shrunk(code, reach, shrunk(code, 101, level) * shape)
    return ratios
