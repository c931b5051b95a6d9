"""Each cell of one year and region, against the block that is to be written for them."""

import numpy as np

from cohortes.demography.cube import Floats
from cohortes.importing.options import AXES
from cohortes.importing.reading.blocks import (
    OPEN_ENDED,
    TOLERANCE,
    Block,
    Blocks,
    DisagreementError,
)
from cohortes.importing.reading.ledger import CHECKED, WRITTEN

# The fate of a cell that is finer than its block.
LOST = -2


class Audit:
    """`unchecked` is the fate of a total that the block's cells cannot be added up to."""

    def __init__(self, reader: Blocks, unchecked: int) -> None:
        self._reader, self._unchecked = reader, unchecked
        self._plans: dict[object, tuple[np.ndarray, Floats, dict[int, Floats]]] = {}

    def fates(self, cells: Floats, block: Block) -> np.ndarray:
        """Raises DisagreementError for a total that the cells under it do not make up."""
        others = [axis for axis, name in enumerate(AXES) if name not in block.kept]
        summed = tuple(axis for axis in others if np.isnan(cells.take(0, axis)).all())
        if (key := (block.kept, tuple(block.ages), summed)) not in self._plans:
            self._plans[key] = self._plan(cells.shape, block, summed)
        fates, terms, covers = self._plans[key]
        expected = block.values
        for axis, cover in covers.items():
            expected = (expected.swapaxes(axis, -1) @ cover.T).swapaxes(axis, -1)
        # Offices round each part, so each may be half a person out.
        gaps = np.abs(cells - expected) - TOLERANCE * cells - terms / 2
        if (gaps > 0).any() and not self._reader.are_signed:
            # People of unknown age, sex or origin have been spread over the parts.
            unknown = max(np.nansum(cells.take(1, axis)) for axis in range(cells.ndim))
            for at in map(tuple, np.argwhere(gaps > unknown)[:1]):
                axes = [x for x, i in zip(AXES, at, strict=True) if x in block.kept and not i]
                parts = np.broadcast_to(expected, cells.shape)[at]
                raise DisagreementError((axes or ["age"])[-1], parts, cells[at])
        return fates

    def _plan(
        self, shape: tuple[int, ...], block: Block, summed: tuple[int, ...]
    ) -> tuple[np.ndarray, Floats, dict[int, Floats]]:
        """Each cell's fate, how many of the block's cells make up a total, and by axis which."""
        is_written = is_made_up = np.array(True)
        is_finer, terms, covers = np.array(False), np.ones(()), {}
        for axis, at in enumerate(np.indices(shape, sparse=True)):
            is_spread = (at == 1) & self._reader.are_counts
            if AXES[axis] in block.kept:
                covers[axis] = self._cover(axis, at.size, block)
                count = covers[axis].sum(axis=1)[at]
                is_written = is_written & (is_spread | ((at > 1) & (count == 1)))
            else:
                count, is_finer = at == 0, is_finer | (at > 1)
                is_written = is_written & ((at > 0) if axis in summed else (at == 0))
            terms, is_made_up = terms * count, is_made_up & ((count > 0) | is_spread)
        is_total = is_made_up & self._reader.are_counts
        fates = np.select(
            [is_finer, is_written, is_total], [LOST, WRITTEN, CHECKED], self._unchecked
        )
        return fates, np.where((fates == CHECKED) & (terms > 0), terms, np.nan), covers

    def _cover(self, axis: int, size: int, block: Block) -> Floats:
        """For each position on an axis, which of the block's categories make it up."""
        parts = np.eye(size - 2)
        if AXES[axis] == "age":
            oldest, (firsts, lasts) = max(block.ages), np.array(block.ages).T
            open_group = (-1, -2) if oldest in self._reader.ages else oldest
            listed = [open_group if ages == OPEN_ENDED else ages for ages in self._reader.ages]
            starts, ends = np.array(listed).T[:, :, None]
            is_inside = (firsts >= starts) & (lasts <= ends)
            parts = is_inside * (is_inside @ (lasts - firsts + 1)[:, None] == ends - starts + 1)
        return np.vstack([np.ones(parts.shape[1]), np.zeros(parts.shape[1]), parts])
