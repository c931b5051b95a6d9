"""Running cohortes as a user does, and making small data sets for it."""

import io
import json
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import duckdb
import pandas as pd
import pytest
from small_tables import find_models_by_name

from cohortes.building.running import Resources
from cohortes.cli import _parser, main
from cohortes.dbt_runs.compiling import compiled
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.preview.trial import replay_plan

CHECKOUT = Path(__file__).resolve().parents[1]
REAL_DATA = CHECKOUT.parent / "shared" / "data"
COMMAND = [sys.executable, "-m", "cohortes"]


EVERY_METHOD = {
    "scenarios.csv": """
        scenario,based_on,regional_years,fertility,mortality,immigration,emigration
        as_2008,ine_2008_method,3,,,,
        as_2012,ine_2012_method,3,,,,
        as_2020,ine_2020_method,3,,,,
        as_eustat,eustat_2026_method,3,,,,
        mixed,ine_2008_method,3,beta,lee_carter,world_zones,returns
    """
}


def real_data(name):
    if not (REAL_DATA / name).exists():
        pytest.skip(f"the real data is not part of the repository, and {name} is absent")
    return REAL_DATA / name


def cohortes(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


class Release:
    def __init__(self, folder, output=""):
        self.folder, self.output = folder, output
        self.manifest = json.loads((folder / "manifest.json").read_text())

    @property
    def statuses(self):
        """Of each node that dbt ran."""
        results = json.loads((self.folder / "dbt/run_results.json").read_text())["results"]
        return {result["unique_id"].split(".")[2]: result["status"] for result in results}

    def frame(self, sql, *parameters):
        with duckdb.connect(self.folder / "cohortes.duckdb", read_only=True) as database:
            return database.execute(sql, parameters).df()

    def model(self, sql, *parameters):
        """A query on the models' own database, which was kept beside the releases."""
        with duckdb.connect(self.folder.parents[1] / "work/cohortes.duckdb") as database:
            find_models_by_name(database)
            return database.execute(sql, parameters).df()

    def column(self, sql, *parameters):
        return self.frame(sql, *parameters).iloc[:, 0].tolist()

    def value(self, sql, *parameters):
        (value,) = self.column(sql, *parameters)
        return value

    def indicator(self, name, scenario, region, year):
        sql = f"select {name} from indicators where scenario = ? and region = ? and year = ?"
        return self.value(sql, scenario, region, year)

    def past_net_rates(self):
        """The root's net migration per person in each year, and its last exposure."""
        past = self.frame("""
            select net_migration + unexplained as net, 1000 * births / crude_birth_rate as exposure
            from indicators where scenario = 'observed' and region = 'ROOT' and year < 2020
            order by year
        """)
        return (past["net"] / past["exposure"]).to_numpy(), past["exposure"].iloc[-1]

    def largest_flow(self):
        """Of any place and year, over five times its population and 50."""
        flows = "births, deaths, immigration, emigration, moves_in, moves_out"
        return self.value(f"select max(greatest({flows}) / (5 * population + 50)) from indicators")

    def notes(self, topic):
        return "\n".join(self.column("select note from notes where topic = ?", topic))


def output_of(*arguments):
    """In this process, as importing dbt again would take as long as a small build."""
    with redirect_stdout(output := io.StringIO()), redirect_stderr(output):
        status = main(list(map(str, arguments)))
    assert status == 0, output.getvalue()
    return output.getvalue()


def build(out, *arguments, name="release"):
    output = output_of("build", *arguments, "--out", out, "--name", name)
    return Release(out / name, output)


class Preview(Release):
    """A build's tables and data tests, replayed. For tests of figures, it saves dbt's own time."""

    def __init__(self, folder):
        self.folder = folder

    def frame(self, sql, *parameters):
        with duckdb.connect(self.folder / "cohortes.duckdb", read_only=True) as database:
            find_models_by_name(database)
            return database.execute(sql, parameters).df()

    model = frame


def preview(out, dataset, *arguments):
    """Takes the options of `cohortes build` that choose what is projected."""
    chosen = _parser().parse_args(["build", *map(str, (dataset, *arguments))])
    options = Options(chosen.scenario, chosen.base_year, chosen.region, detail=chosen.detail)
    (folder := out / "preview").mkdir(parents=True)
    plan = make_plan(read_dataset(chosen.dataset), options)
    replay_plan(plan, folder, Resources(), compiled().selections[chosen.detail])
    return Preview(folder)


def build_with_models(folder, dataset, *arguments):
    """With dbt's folder kept, for `Release.model`."""
    return build(folder / "releases", dataset, "--work", folder / "work", *arguments)


def dbt(folder, *arguments, passes=True):
    """dbt's own command, as an analyst runs it. Returns what it printed."""
    command = [Path(sys.executable).with_name("dbt"), *arguments, "--project-dir", "."]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert (done.returncode == 0) == passes, done.stdout
    return done.stdout


def read(path):
    texts = dict.fromkeys(["region", "from_region", "to_region", "parent"], str)
    return pd.read_csv(
        path, comment="#", dtype=texts | {"age_to": "Int64"}, keep_default_na=False, na_values=[""]
    )


def rewrite(path, change):
    change(read(path)).to_csv(path, index=False)


def summed(rows, without):
    keys = [name for name in rows if name not in (*without, "count")]
    return rows.groupby(keys, dropna=False, as_index=False)["count"].sum()


def in_five_year_groups(rows, open_age=85):
    first = (rows["age_from"] // 5 * 5).clip(upper=open_age)
    return summed(rows.assign(age_from=first, age_to=(first + 4).where(first < open_age)), [])


def with_files(dataset, folder, files):
    """A data set that cannot be written to, linked into `folder` with more files."""
    folder.mkdir()
    for path in dataset.iterdir():
        (folder / path.name).symlink_to(path)
    return write_files(folder, files)


def write_files(folder, files):
    """Each text is given with its lines indented, as it stands in a test."""
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        lines = [line.strip() for line in text.strip().splitlines()]
        (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return folder
