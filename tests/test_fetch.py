"""fetch, against a server that these tests start on loopback."""

import gzip
import hashlib
import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
from pytest import approx
from support import preview, read, real_data

from cohortes.cli import main
from cohortes.fetching.fetcher import fetch
from cohortes.fetching.transfer import FetchError, Patience, download

QUICK = Patience(connect=2, read=2, attempts=4, polls=6, first_pause=0.001)
QUEUED = b"<env:Body><queued><id>%s</id><status>SUBMITTED</status></queued></env:Body>"
TOO_BIG = (
    b"<S:Fault><faultcode>413</faultcode><faultstring>EXTRACTION_TOO_BIG</faultstring></S:Fault>"
)
NO_RESULT = b"<S:Fault><faultcode>100</faultcode></S:Fault>"
YEARS = (2018, 2019, 2020)


class Office(BaseHTTPRequestHandler):
    """Serves `tables`. `mishaps` lists what befalls each table's next requests."""

    def do_GET(self):
        address = urlsplit(self.path)
        *_, before, name = address.path.removesuffix(".csv").split("/")
        if "contentconstraint" in self.path:
            name += " codes"
        elif before in self.server.tables:
            self.server.keys[before], name = name, before
        self.server.requests.append((name, self.headers["Range"]))
        mishap = next(self.server.mishaps.get(name, iter([])), None)
        body = self.server.tables.get(name)
        body = body(parse_qs(address.query)) if callable(body) else body
        if mishap == "dropped":
            self.connection.close()
        elif isinstance(mishap, int):
            self.reply(mishap, b"")
        elif isinstance(mishap, bytes):
            self.reply(200, mishap)
        elif "/async/status/" in self.path:
            self.reply(200, b"<ns1:status>AVAILABLE</ns1:status>")
        elif body is None or body in (TOO_BIG, NO_RESULT):
            self.reply({TOO_BIG: 413, NO_RESULT: 400, None: 404}[body], body or NO_RESULT)
        elif self.headers["Range"] and self.headers["If-Range"] == '"1"':
            start = int(self.headers["Range"][6:-1])
            self.reply(206, body[start:], f"bytes {start}-{len(body) - 1}/{len(body)}")
        else:
            self.reply(200, body, sent=len(body) // 2 if mishap == "truncated" else None)

    def reply(self, status, body, content_range=None, sent=None):
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("ETag", '"1"')
        if content_range:
            self.send_header("Content-Range", content_range)
        self.end_headers()
        self.wfile.write(body[:sent])

    def log_message(self, *_):
        """Requests are kept in `server.requests`."""


@pytest.fixture
def office(monkeypatch):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Office) as server:
        server.tables, server.mishaps, server.requests, server.keys = {}, {}, [], {}
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def eurostat_table(value, years=YEARS, ages=("Y_LT50", "Y_GE50")):
    """Two countries, with totals among their parts."""
    regions = {"PT": 2, "PT1": 2, "PT11": 2, "PT111": 1, "PT112": 1, "FR": 9}
    rows = [
        f"A,{age},{geo}" + "".join(f"\t{value * size} p" for _ in years)
        for geo, size in regions.items()
        for age in ages
    ]
    header = "freq,age,geo\\TIME_PERIOD" + "".join(f"\t{year} " for year in years)
    return gzip.compress("\n".join([header, *rows, ""]).encode())


def by_periods(query):
    if "startPeriod" not in query:
        return TOO_BIG
    years = [y for y in YEARS if int(query["startPeriod"][0]) <= y <= int(query["endPeriod"][0])]
    return TOO_BIG if len(years) > 2 else eurostat_table(5000, years) if years else NO_RESULT


def test_any_country_through_queues_and_tables_that_are_too_large(office, tmp_path):
    office.tables = {
        "demo_r_pjangrp3": by_periods,
        "demo_frate": eurostat_table(0.02, ages=("Y15-29", "Y30-49")),
        "key-1": eurostat_table(50),
    }
    office.mishaps = {
        "demo_r_magec3": iter([QUEUED % b"key-0", QUEUED % b"key-1"]),
        "key-0": iter([b"<status>PROCESSING</status>", b"<status>EXPIRED</status>"]),
    }
    report = fetch("eurostat:pt", tmp_path, office.address, patience=QUICK)
    assert any(line.startswith("migr_imm8 is left out") for line in report)
    assert read(tmp_path / "regions.csv")["region"].tolist() == [
        "PT",
        "PT1",
        "PT11",
        "PT111",
        "PT112",
    ]
    assert sum(read(path)["count"].sum() for path in tmp_path.glob("population/*")) == 3 * 20_000
    assert main(["check", str(tmp_path)]) == 0


@pytest.mark.study
def test_eurostats_specimens_arrive_through_mishaps_and_build(office, tmp_path):
    raw = real_data("raw/eurostat")
    office.tables = {
        n: next(raw.glob(f"estat_{n}.*")).read_bytes()
        for n in ("demo_r_pjangrp3", "demo_frate", "demo_r_magec3")
    }
    office.mishaps = {"demo_r_pjangrp3": iter(["dropped", 503, "truncated"])}
    fetch("eurostat:ES", tmp_path / "data", office.address, patience=QUICK)
    assert office.requests[4][1].startswith("bytes=")
    recorded = json.loads((tmp_path / "data/sources.json").read_text())["demo_r_pjangrp3"]
    assert recorded["sha256"] == hashlib.sha256(office.tables["demo_r_pjangrp3"]).hexdigest()
    release = preview(tmp_path, tmp_path / "data", "--scenario", "constant")
    assert release.indicator("deaths", "observed", "ES", 2019) == approx(416_102)
    assert release.indicator("total_fertility", "observed", "ES", 2019) == approx(1.22868, abs=1e-3)
    assert release.indicator("life_expectancy_female", "observed", "ES", 2019) == approx(
        86.22, abs=0.2
    )


def ine_tables():
    def table(header, labels, value):
        places = ("Total Nacional", "42 Soria", "44 Teruel")
        rows = (f"{p};{label};{value[p == places[0]]}\r\n" for p in places for label in labels)
        return ("\ufeff" + f"Provincias;{header};Total\r\n" + "".join(rows)).encode()

    dates = [
        f"{age};1 de enero de {y}" for age in ("De 0 a 49 años", "50 y más años") for y in YEARS
    ]
    flows = table("Periodo", YEARS, ("700", "1.400"))
    return {
        "56945": table("Edad;Periodo", dates, ("45.000", "90.000")),
        "6506": flows,
        "6545": flows,
    }


def test_spain_waits_when_told_and_then_uses_its_cache(office, tmp_path):
    office.tables = ine_tables()
    office.mishaps = {
        "56945": iter(['{"status": "Petición en proceso."}'.encode(), office.tables["56945"][:-9]]),
        "6508": iter([b'{"status": "No puede mostrarse por restricciones de volumen"}']),
    }
    report = fetch("spain", tmp_path, office.address, patience=QUICK)
    assert any("6508" in line and "too large" in line for line in report)
    assert read(tmp_path / "population/56945.csv")["count"].tolist() == [45_000] * 12
    office.requests.clear()
    assert main(["fetch", "spain", str(tmp_path), "--address", office.address]) == 0
    assert not {name for name, _ in office.requests} & set(office.tables)
    assert main(["check", str(tmp_path)]) == 0


def test_a_service_that_keeps_failing_is_given_up_on(office, tmp_path):
    office.mishaps = {"56945": iter([503] * 99)}
    with pytest.raises(FetchError, match="HTTP 503, 4 times"):
        fetch("spain", tmp_path, office.address, patience=QUICK)
    assert len(office.requests) == 4
    assert main(["fetch", "eurostat", str(tmp_path), "--address", office.address]) == 2


def test_one_country_is_asked_for_with_its_net_migration_and_birthplace(office, tmp_path):
    def codes(**dimensions):
        return "".join(
            f'<c:KeyValue id="{name}"><c:Value>{"</c:Value><c:Value>".join(own.split())}</c:Value>'
            "</c:KeyValue>"
            for name, own in dimensions.items()
        ).encode()

    births = "".join(f"A,{x},TOTAL,PT\t{n} \n" for x, n in (("TOTAL", 20000), ("NAT", 18000)))
    office.tables = {
        "demo_r_pjangrp3": eurostat_table(5000),
        "demo_r_pjangrp3 codes": codes(freq="A", geo="FR PT PT1", age="Y_LT50", TIME_PERIOD="2018"),
        "demo_frate": eurostat_table(0.02, ages=("Y15-29", "Y30-49")),
        "demo_r_magec3": eurostat_table(50),
        "demo_r_gind3": b"freq,indic_de,geo\\TIME_PERIOD\t2019 \nA,CNMIGRAT,PT111\t-30 \n"
        b"A,CNMIGRAT,PT112\t40 \nA,JAN,PT111\t10000 \nA,JAN,PT112\t10000 \n",
        "demo_r_gind3 codes": codes(freq="A", indic_de="JAN CNMIGRAT", geo="PT111 PT112"),
        "migr_pop3ctb": f"freq,c_birth,age,geo\\TIME_PERIOD\t2020 \n{births}".encode(),
    }
    fetch("eurostat:PT", tmp_path, office.address, patience=QUICK)
    assert office.keys == {"demo_r_pjangrp3": ".PT+PT1.", "demo_r_gind3": ".CNMIGRAT.PT111+PT112"}
    assert read(tmp_path / "net_migration/demo_r_gind3.csv")["count"].tolist() == [-30, 40]
    assert read(tmp_path / "population/migr_pop3ctb.csv")["count"].tolist() == [18000, 2000]
    assert "origin: birthplace" in (tmp_path / "dataset.yml").read_text()
    assert main(["check", str(tmp_path)]) == 0


def test_the_year_that_two_statistics_cover_is_the_new_ones_and_a_break(office, tmp_path):
    def arrivals(**by_year):
        rows = (f"{p};{y[1:]};{n}\n" for p in ("42 Soria", "44 Teruel") for y, n in by_year.items())
        return ("Provincias;Periodo;Total\n" + "".join(rows)).encode()

    office.tables = ine_tables() | {
        "24322": arrivals(y2020=300, y2021=350),
        "69692": arrivals(y2021=600, y2022=700),
    }
    fetch("spain", tmp_path, office.address, patience=QUICK)
    years = {path.stem: set(read(path)["year"]) for path in tmp_path.glob("immigration/*")}
    assert years == {"24322": {2020}, "69692": {2021, 2022}}
    assert (tmp_path / "breaks.csv").read_text() == "year,table,region\n2021,immigration,\n"


@pytest.mark.parametrize("busy", ["demo_r_pjangrp3", "demo_r_pjangrp3 codes"])
def test_greece_is_el_and_a_busy_service_is_not_asked_for_all_of_europe(office, tmp_path, busy):
    codes = b'<KeyValue id="geo"><Value>EL</Value><Value>FR</Value></KeyValue>'
    office.tables = {"demo_r_pjangrp3": eurostat_table(5), "demo_r_pjangrp3 codes": codes}
    office.mishaps = {busy: iter([429] * QUICK.attempts)}
    with pytest.raises(FetchError, match="HTTP 429"):
        fetch("eurostat:GR", tmp_path, office.address, patience=QUICK)
    assert office.requests[-QUICK.attempts :] == [(busy, None)] * QUICK.attempts
    assert not (tmp_path / ".downloads/demo_r_pjangrp3").exists()
    assert office.keys == ({} if "codes" in busy else {busy: "EL"})


def test_a_broken_body_is_resumed(office, tmp_path):
    office.tables, office.mishaps = {"big": b"1\n" * 50_000}, {"big": iter(["truncated"])}
    assert download(f"{office.address}/a/big", tmp_path / "big", QUICK, lambda *_: None) == 200
    assert (tmp_path / "big").read_bytes() == office.tables["big"]
    assert office.requests[1][1].startswith("bytes=")


def test_a_fault_of_tls_or_of_a_proxy_is_named(office, tmp_path, monkeypatch):
    secure = office.address.replace("http", "https")
    with pytest.raises(FetchError, match=r"no secure connection could be made \(.*SSL"):
        fetch("spain", tmp_path, secure, patience=QUICK)
    for name in ("NO_PROXY", "no_proxy"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("https_proxy", office.address)
    with pytest.raises(FetchError, match=r"the proxy failed \(Tunnel connection failed: 501"):
        fetch("spain", tmp_path, secure, patience=QUICK)
