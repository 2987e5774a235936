"""Scratch databases for real sites, on the PostgreSQL server that the suite runs on, if it runs on one."""

import os
import sqlite3
import uuid
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import psycopg


@contextmanager
def scratch_database(server_url):
    """Yields the URL of a new, empty database."""
    name = f"odhweb_scratch_{uuid.uuid4().hex[:12]}"
    parts = urlsplit(server_url)

    def execute(statement):
        with psycopg.connect(parts._replace(path="/postgres").geturl(), autocommit=True) as connection:
            connection.execute(statement)

    execute(f"CREATE DATABASE {name}")
    try:
        yield parts._replace(path=f"/{name}").geturl()
    finally:
        execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def suites_database():
    """Yields the settings that put a site on the same kind of database as the suite."""
    server_url = os.environ.get("DATABASE_URL", "")
    if server_url.startswith("postgres"):
        with scratch_database(server_url) as url:
            yield {"DATABASE_URL": url}
    else:
        yield {}


def query(data_folder, settings, statement):
    """Reads a real site's database, whichever kind its settings name."""
    if url := settings.get("DATABASE_URL"):
        connection = psycopg.connect(url)
    else:
        connection = sqlite3.connect(data_folder / "odhweb.sqlite3", timeout=30)
    with closing(connection):
        return connection.execute(statement).fetchall()
