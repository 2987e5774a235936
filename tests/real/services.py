"""A PostgreSQL, a Redis or an S3 of a test's own, on free loopback ports, which it may stop and start."""

import json
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import redis

from tests.real.processes import free_port, is_listening, program, wait_for


class Service:
    """A subclass has `command` and `is_ready()`."""

    stop_signal = signal.SIGKILL

    def __init__(self, user=None):
        self.port, self.process = free_port(), None
        self.folder = Path(tempfile.mkdtemp(prefix="odhweb-service-"))
        self.options = {"cwd": self.folder, "user": user, "stdout": subprocess.DEVNULL}
        if user:
            shutil.chown(self.folder, user)

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def start(self):
        self.process = subprocess.Popen(self.command, stderr=subprocess.DEVNULL, **self.options)
        wait_for(lambda: self.process.poll() is not None or self.is_ready(), f"{self.command[0]} to start")
        assert self.process.poll() is None, f"{self.command} ended with {self.process.returncode}."

    def stop(self):
        if self.process:
            self.process.send_signal(self.stop_signal)
            self.process.wait(timeout=60)


class PostgreSQL(Service):
    # Its immediate shutdown: no goodbye to clients, and crash recovery at the next start.
    stop_signal = signal.SIGQUIT

    def __init__(self, username="odhweb", password="only-for-tests"):
        debian = sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin")), reverse=True)
        initdb = Path(program("initdb", search_path=os.pathsep.join([*debian, os.environ["PATH"]])))
        # It refuses to run as root.
        super().__init__(user="nobody" if os.geteuid() == 0 else None)
        (self.folder / "password").write_text(password)
        (self.folder / "password").chmod(0o644)
        setup = [f"--username={username}", "--pwfile=password", "--auth=scram-sha-256", "--no-sync"]
        subprocess.run([initdb, *setup, "--encoding=UTF8", "--no-locale", "data"], check=True, **self.options)
        self.url = f"postgres://{username}:{password}@127.0.0.1:{self.port}/postgres"
        place = ["-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        self.command = [initdb.with_name("postgres"), "-D", "data", "-F", *place]

    def is_ready(self):
        try:
            psycopg.connect(self.url).close()
        except psycopg.OperationalError:
            return False
        return True


class Redis(Service):
    def __init__(self, command):
        executable = program(command[0])
        super().__init__()
        self.command = [executable, *command[1:], "--bind", "127.0.0.1", "--port", str(self.port)]

    def is_ready(self):
        return is_listening(self.port)

    def client(self):
        return redis.Redis("127.0.0.1", self.port)


class PgBouncer(Service):
    """In transaction mode. It wipes a session after each transaction, so relying on one always fails."""

    def __init__(self, database):
        executable = program("pgbouncer", search_path=os.pathsep.join(["/usr/sbin", os.environ["PATH"]]))
        super().__init__(user="nobody" if os.geteuid() == 0 else None)
        login = urlsplit(database.url)
        settings = {
            "listen_addr": "127.0.0.1",
            "listen_port": self.port,
            "unix_socket_dir": "",
            "auth_type": "scram-sha-256",
            "auth_file": "users",
            "pool_mode": "transaction",
            "server_reset_query": "DISCARD ALL",
            "server_reset_query_always": 1,
        }
        lines = ["[databases]", f"* = host=127.0.0.1 port={database.port}", "[pgbouncer]"]
        lines += [f"{name} = {value}" for name, value in settings.items()]
        for name, text in (("ini", "\n".join(lines)), ("users", f'"{login.username}" "{login.password}"')):
            (self.folder / name).write_text(f"{text}\n")
            (self.folder / name).chmod(0o644)
        self.url = database.url.replace(f":{database.port}/", f":{self.port}/")
        self.command = [executable, "ini"]

    def is_ready(self):
        return is_listening(self.port)


class SeaweedFS(Service):
    """Its S3 is on `port`. Each key is its own secret, and may do the actions that it is listed with."""

    def __init__(self, keys):
        executable = program("weed")
        super().__init__()
        identities = [
            {"name": key, "credentials": [{"accessKey": key, "secretKey": key}], "actions": actions}
            for key, actions in keys.items()
        ]
        (self.folder / "s3.json").write_text(json.dumps({"identities": identities}))
        self.command = [executable, "server", "-ip=127.0.0.1", "-ip.bind=127.0.0.1", "-dir=.", "-s3"]
        self.command += ["-s3.config=s3.json", "-s3.port.iceberg=0", "-master.telemetry=false"]
        self.command += ["-master.peers=none", "-master.volumeSizeLimitMB=8", "-volume.max=50"]
        self.command += ["-volume.minFreeSpace=0", "-s3.localSocket=s3.sock", "-filer.localSocket=filer.sock"]
        for part in ("master", "volume", "filer", "s3"):
            port = self.port if part == "s3" else free_port()
            self.command += [f"-{part}.port={port}", f"-{part}.port.grpc={free_port()}"]
        self.options["env"] = {"HOME": str(self.folder), "AWS_EC2_METADATA_DISABLED": "true"}

    def is_ready(self):
        return is_listening(self.port)
