"""Reaching PostgreSQL, with errors that never show a password."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict

from cohortes.diagnostics.faults import BuildError, Fault, InputError

Server = psycopg.Connection[tuple[Any, ...]]
# An @ or a / in a password would make a part of it the host, which errors name.
_URL = re.compile(r"postgres(ql)?://([^@/]*@)?[^@]*")


@contextmanager
def transaction(url: str) -> Iterator[Server]:
    """libpq takes what the URL leaves out from the PG variables and the password file."""
    remedy = "Write postgresql://USER@HOST:PORT/DATABASE, and put any password in PGPASSWORD"
    try:
        given = conninfo_to_dict(url) if _URL.fullmatch(url) else None
    except psycopg.Error:
        given = None
    if given is None:
        raise InputError(Fault("URL", "is not a PostgreSQL address", remedy))
    try:
        with psycopg.connect(url, client_encoding="utf8") as server:
            server.isolation_level = psycopg.IsolationLevel.READ_COMMITTED
            yield server
    except psycopg.errors.DependentObjectsStillExist as error:
        cause = f"must change, and {error.diag.message_detail}"
        raise InputError(Fault("a published table", cause, IN_THE_WAY)) from None
    except psycopg.Error as error:
        said = str(error).strip()
        said = said.replace(str(given["password"]), "***") if given.get("password") else said
        raise BuildError(f"{said}\nNothing was changed.") from None


IN_THE_WAY = "Nothing was changed. Remove or rename it, or choose another --schema"
