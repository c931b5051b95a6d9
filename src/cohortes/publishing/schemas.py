"""The tables and views in PostgreSQL: made to fit a release, with users' own left alone."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from psycopg import sql

from cohortes.dbt_runs.graph import Graph
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.publishing.connection import IN_THE_WAY, Server
from cohortes.publishing.tables import Table, quoted
from cohortes.release.bi import SCHEMA, View

RECORD = "published_release"
_RECORD_COLUMNS = """
    name text, dataset text, created timestamptz, published timestamptz, manifest jsonb,
    objects text[]
"""
_COLUMNS = """
    select attname, format_type(atttypid, null) from pg_attribute
    where attrelid = to_regclass(%s) and attnum > 0 and not attisdropped order by attnum
"""
_GRANTS = """
    select privilege_type, coalesce(quote_ident(rolname), 'public'), is_grantable
    from pg_class cross join aclexplode(relacl) left join pg_roles on pg_roles.oid = grantee
    where pg_class.oid = to_regclass(%s) and grantee <> relowner
"""
_REFERRING = """
    select conrelid::regclass::text from pg_constraint
    where contype = 'f' and confrelid = to_regclass(%s)
"""


@dataclass(frozen=True)
class Schemas:
    """`name` holds the tables, and NAME_bi the views."""

    server: Server
    name: str

    def table(self, name: str) -> str:
        return f"{quoted(self.name)}.{quoted(name)}"

    def view(self, name: str) -> str:
        return f"{quoted(f'{self.name}_{SCHEMA}')}.{quoted(name)}"

    def run(self, statement: str) -> list[tuple[object, ...]]:
        """With no parameters, so that a % in a name is only that."""
        cursor = self.server.execute(statement.encode())
        return cursor.fetchall() if cursor.description else []

    def literal(self, value: object) -> str:
        return sql.Literal(value).as_string(self.server)

    def prepare(self, tables: Sequence[Table], views: Sequence[View], graph: Graph) -> list[str]:
        """Leaves every table empty. Returns the objects that are now ours."""
        for schema in [self.name, f"{self.name}_{SCHEMA}"] if views else [self.name]:
            if not self.run(f"select 1 from pg_namespace where nspname = {self.literal(schema)}"):
                self.run(f"create schema {quoted(schema)}")
        wanted = {self.table(t.name): t for t in tables}
        names = [*wanted, *(self.view(view.name) for view in views)]
        ours = self._ours(names)
        grants = {name: self.server.execute(_GRANTS, [name]).fetchall() for name in ours}
        our_views = [name for name in ours if not name.startswith(f"{quoted(self.name)}.")]
        misfits = [
            name
            for name in ours
            if name not in our_views and not (name in wanted and self._extends(name, wanted[name]))
        ]
        for name in our_views:
            if name not in names or wanted.keys() & misfits:
                self.run(f"drop view {name}")
        for name in misfits:
            self.run(f"drop table {name}")
        for name, table in wanted.items():
            self._create_or_empty(name, table)
        for view in views:
            query = view.sql(graph, quoted(self.name))
            self.run(f"create or replace view {self.view(view.name)} as {query}")
        for name in grants.keys() & names:
            for privilege, role, is_grantable in grants[name]:
                option = " with grant option" if is_grantable else ""
                self.run(f"grant {privilege} on {name} to {role}{option}")
        return names

    def comment(self, kind: str, name: str, text: str | None, columns: Mapping[str, str]) -> None:
        self.run(f"comment on {kind} {name} is {self.literal(text)}")
        for column, comment in columns.items():
            self.run(f"comment on column {name}.{quoted(column)} is {self.literal(comment)}")

    def _columns(self, name: str) -> list[tuple[str, str]]:
        return [(row[0], row[1]) for row in self.server.execute(_COLUMNS, [name]).fetchall()]

    def _ours(self, wanted: Sequence[str]) -> list[str]:
        """What an earlier publish made. Anything else of a wanted name stops this one."""
        record = self.table(RECORD)
        self.run(f"create table if not exists {record} ({_RECORD_COLUMNS})")
        listed = [str(name) for (name,) in self.run(f"select unnest(objects) from {record}")]
        ours = [name for name in listed if self._columns(name)]
        faults = [
            Fault(name, "exists, and was not published by cohortes", IN_THE_WAY)
            for name in wanted
            if name not in ours and self._columns(name)
        ] + [
            Fault(other, f"has a foreign key to {name}, whose rows are replaced", IN_THE_WAY)
            for name in ours
            for (other,) in self.server.execute(_REFERRING, [name]).fetchall()
        ]
        if faults:
            raise InputError(faults)
        return ours

    def _extends(self, name: str, table: Table) -> bool:
        return set(self._columns(name)) <= table.types.items()

    def _create_or_empty(self, name: str, table: Table) -> None:
        columns = {column: f"{quoted(column)} {kind}" for column, kind in table.types.items()}
        if not (present := dict(self._columns(name))):
            key = [f"primary key ({', '.join(map(quoted, table.key))})"] if table.key else []
            self.run(f"create table {name} ({', '.join([*columns.values(), *key])})")
            return
        for column in (column for column in columns if column not in present):
            self.run(f"alter table {name} add {columns[column]}")
        # Unlike `truncate`, this blocks no reader, and an earlier snapshot still sees the old rows.
        self.run(f"delete from {name}")
