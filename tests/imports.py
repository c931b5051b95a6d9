"""Importing a file as a user does, and reading back what was written."""

import shlex
from dataclasses import dataclass

import pandas as pd
from support import read

from cohortes.cli import main


@dataclass
class Imported:
    folder: object
    status: int
    said: str

    @property
    def rows(self):
        return pd.concat(read(path) for path in self.folder.glob("[!.]*/**/*.csv"))

    @property
    def parents(self):
        regions = pd.read_csv(self.folder / "regions.csv", dtype=str, keep_default_na=False)
        return dict(zip(regions["region"], regions["parent"], strict=True))

    @property
    def answers(self):
        """For each question, the options that it offers."""
        questions = []
        for line in self.said.splitlines():
            if line.startswith("    --"):
                questions[-1].append(shlex.split(line))
            else:
                questions.append([])
        return [own for own in questions if own]

    def total(self, where="year > 0"):
        """Of the finest regions that are written, so that nobody counts twice."""
        rows = self.rows
        if "region" in rows:
            rows = rows[~rows["region"].isin(self.parents.values())]
        kind = next(name for name in ("count", "rate", "weight") if name in rows)
        return rows.query(where)[kind].sum()


def imported(capsys, file, folder, *options):
    capsys.readouterr()
    status = main(["import", str(file), "--into", str(folder), *options])
    return Imported(folder, status, "".join(capsys.readouterr()))


def assert_every_answer_works(capsys, file, folder, *options):
    """Each one, beside the first answer to every other question."""
    asked = imported(capsys, file, folder, *options)
    assert asked.status == 2
    assert asked.answers, asked.said
    for position, answers in enumerate(asked.answers):
        others = [word for i, own in enumerate(asked.answers) if i != position for word in own[0]]
        for answer in answers:
            again = imported(capsys, file, folder, "--dry-run", *options, *others, *answer)
            assert again.status == 0, (answer, again.said)
