"""The dashboard in a real Superset: superset_check.py SUPERSET RELEASE SCREENSHOT."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import requests
from playwright.sync_api import Response, sync_playwright

import cohortes
from cohortes.exporting.superset import CHARTS, write_dashboard


def check_figures(release: cohortes.Release, sql: str, rows: list[dict[str, Any]]) -> None:
    """A chart's figures add up to the root's, as the release's own tables have it."""
    found = sum(abs(value) for row in rows for value in row.values() if isinstance(value, float))
    columns = {"births": "births + deaths + abs(net_migration)", "households": "households"}
    figure = next((column for name, column in columns.items() if name in sql), "population")
    filters = sql.split("WHERE")[1].split("GROUP BY")[0] if "WHERE" in sql else "true"
    wanted = release.query(f"""
        select sum({figure}) from indicators left join housing_demand using (scenario, region, year)
        where region in (select region from release) and {filters}
    """).iloc[0, 0]
    print(f"{figure}, where {' '.join(filters.split())}: {found:,.0f} against {wanted:,.0f}")
    assert abs(found / wanted - 1) < 1e-9


def look(address: str, password: str, release: cohortes.Release, screenshot: Path) -> None:
    answers: list[Response] = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1500, "height": 1500})
        page.set_default_timeout(180_000)
        page.on("response", lambda r: answers.append(r) if "slice_id" in r.url else None)
        page.goto(f"{address}/login/")
        page.fill("#username", "admin")
        page.fill("#password", password)
        with page.expect_navigation():
            page.keyboard.press("Enter")
        page.goto(f"{address}/superset/dashboard/1/")
        page.wait_for_function(f"document.querySelectorAll('canvas').length >= {len(CHARTS)}")
        page.wait_for_timeout(3000)
        page.screenshot(path=screenshot)
        assert len(answers) >= len(CHARTS)
        for answer in answers:
            (result,) = answer.json()["result"]
            rows = [{k: v for k, v in row.items() if k != "date"} for row in result["data"]]
            check_figures(release, result["query"], rows)


def main(superset: Path, release: cohortes.Release, screenshot: Path) -> None:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, password = f"http://127.0.0.1:{port}", secrets.token_hex(8)
    with TemporaryDirectory() as home:
        settings, archive = Path(home) / "settings.py", Path(home) / "dashboard.zip"
        settings.write_text(f"SECRET_KEY = {secrets.token_hex(32)!r}\nTALISMAN_ENABLED = False\n")
        env = os.environ | {"SUPERSET_HOME": home, "SUPERSET_CONFIG_PATH": str(settings)}
        write_dashboard(release.path, archive)
        admin = "--username admin --firstname a --lastname a --email admin@example.org --password"
        for command in (
            ["db", "upgrade"],
            ["fab", "create-admin", *admin.split(), password],
            ["init"],
            ["import-dashboards", "-p", str(archive), "-u", "admin"],
        ):
            subprocess.run([superset, *command], env=env, check=True)
        with subprocess.Popen(
            [superset, "run", "-h", "127.0.0.1", "-p", str(port)], env=env
        ) as server:
            try:
                while server.poll() is None:
                    with suppress(requests.ConnectionError):
                        requests.get(f"{address}/health", timeout=60)
                        break
                    time.sleep(1)
                look(address, password, release, screenshot)
            finally:
                server.terminate()


if __name__ == "__main__":
    main(Path(sys.argv[1]), cohortes.open_release(sys.argv[2]), Path(sys.argv[3]))
