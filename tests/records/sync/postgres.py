"""A PostgreSQL server of our own, in a temporary folder, and a lab set up on it as the manual says."""

import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import psycopg

from benchapp.records.sync.run import sync
from tests.records.lab import bench

PASSWORD = "wet-sand-4217"
ROLES = ("lab_owner", "bench", "lims")
MANUAL = Path(__file__).parents[3] / "docs" / "several-benches.md"
MAKE_DATABASE, GRANT_RIGHTS, LIMS_QUERY = re.findall(
    r"```sql\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL
)


def programs():
    """The folder of the server's programs, or None."""
    installed = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda p: float(p.parts[-3]))
    found = installed[-1] if installed else shutil.which("initdb")
    return Path(found).resolve().parent if found else None


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


class Cluster:
    def __init__(self, folder, durable):
        self.data = folder / "data"
        self._folder = folder
        self._durable = durable
        self._process = None
        self._options = {"cwd": folder, "env": {k: v for k, v in os.environ.items() if k[:2] != "PG"}}
        if os.name == "posix" and os.geteuid() == 0:
            import pwd

            # PostgreSQL will not run as root.
            nobody = pwd.getpwnam("nobody")
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
            self._options |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        (folder / "password").write_text(PASSWORD)
        (folder / "password").chmod(0o644)
        self._options["env"]["PGPASSWORD"] = PASSWORD
        flags = (
            "--username=admin --pwfile=password --auth=scram-sha-256 --encoding=UTF8 --no-locale --no-sync"
        )
        self.run("initdb", *flags.split(), self.data)

    def run(self, program, *arguments, text=None):
        command = [programs() / program, *arguments]
        done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", **self._options)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def start(self):
        # Another program may take the port between our finding it free and the server's binding it.
        assert any(self._try_to_start() for _ in range(5)), (self._folder / "log").read_text()

    def _try_to_start(self):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        settings = {"port": self.port, "listen_addresses": "127.0.0.1", "unix_socket_directories": ""}
        settings["fsync"] = self._durable
        command = [programs() / "postgres", "-D", self.data, *(f"--{k}={v}" for k, v in settings.items())]
        with (self._folder / "log").open("w") as log:
            self._process = subprocess.Popen(command, stdout=log, stderr=log, **self._options)
        wait_until(
            lambda: self._process.poll() is not None or "ready to accept" in Path(log.name).read_text()
        )
        return self._process.poll() is None

    def stop(self):
        if self._process:
            self._process.send_signal(signal.SIGINT)
            self._process.wait()

    def copy_files(self, source, target):
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(source, target)
        if "user" in self._options:
            for path in (target, *target.rglob("*")):
                os.chown(path, self._options["user"], self._options["group"])


@contextmanager
def running_cluster(durable=False):
    with tempfile.TemporaryDirectory(prefix="benchapp-postgres-") as folder:
        cluster = Cluster(Path(folder), durable)
        try:
            cluster.start()
            yield cluster
        finally:
            cluster.stop()


class Lab:
    """Benches sync with it as the role that may only read and append."""

    def __init__(self, cluster):
        self.cluster = cluster

    def url(self, role="bench", database="lab", port=None):
        return f"postgresql://{role}@127.0.0.1:{port or self.cluster.port}/{database}"

    def connect(self, role="admin", database="lab"):
        return psycopg.connect(self.url(role, database), password=PASSWORD, autocommit=True)

    def rows(self, query, role="admin"):
        with self.connect(role) as connection:
            cursor = connection.execute(query)
            return cursor.fetchall() if cursor.description else []

    def psql(self, script, database="lab"):
        self.cluster.run("psql", "-X", "--set=ON_ERROR_STOP=1", self.url("admin", database), text=script)

    def make_empty(self):
        self.psql(
            f"DROP DATABASE IF EXISTS lab WITH (FORCE); DROP ROLE IF EXISTS {', '.join(ROLES)};"
            + MAKE_DATABASE
            + "".join(f"ALTER ROLE {role} PASSWORD '{PASSWORD}';" for role in ROLES),
            "postgres",
        )

    def make(self):
        self.make_empty()
        with tempfile.TemporaryDirectory() as folder, bench(Path(folder)) as records:
            sync(records, self.url("lab_owner"))
        self.rows(GRANT_RIGHTS)

    def sync(self, *benches, **options):
        """In turn. Returns the last one's outcome."""
        return [sync(records, self.url(), **options) for records in benches][-1]

    def ids(self):
        return {found for (found,) in self.rows("SELECT id FROM benchapp.entries")}


def client_environment(folder):
    """The PG variables to have, in place of any others: the password is in a password file."""
    file = folder / "pgpass"
    file.write_text(f"127.0.0.1:*:*:*:{PASSWORD}\n")
    file.chmod(0o600)
    return {"PGPASSFILE": str(file)}
