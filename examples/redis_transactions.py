"""Learn MULTI, WATCH and EXEC on a real Redis, and check the model on fresh random words.

Usage: python3 redis_transactions.py [PICTURE.svg]

It needs `redis-server` 6.2 or later, and starts one of its own that listens only on a Unix socket.
"""

import random
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import alma

COMMANDS = {
    "multi": "MULTI",
    "exec": "EXEC",
    "discard": "DISCARD",
    "watch": "WATCH key",
    "unwatch": "UNWATCH",
    "set": "SET key value",
    "del": "DEL key",
    "get": "GET key",
    "typo": "NO-SUCH-COMMAND",
    "rival": "SET key value",  # From a second connection, which is what WATCH is there for.
}
PATIENCE_SECONDS = 30


class Connection:
    """As much of Redis's protocol as these commands need."""

    def __init__(self, path: Path) -> None:
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE_SECONDS)
        self.socket.connect(str(path))
        self.replies = self.socket.makefile(encoding="utf-8")

    def ask(self, command: str) -> str:
        self.socket.sendall(f"{command}\r\n".encode())
        return self.read_reply()

    def read_reply(self) -> str:
        line = self.replies.readline().strip()
        if not line:
            raise ConnectionError("Redis has closed the connection")
        kind, rest = line[0], line[1:]
        if kind in "$*" and rest == "-1":
            return "nil"
        if kind == "$":
            return self.replies.readline().strip()
        if kind == "*":
            # A transaction can have any number of replies, which no finite machine could give.
            for _ in range(int(rest)):
                self.read_reply()
            return "done"
        return rest.split()[0]

    def close(self) -> None:
        self.replies.close()
        self.socket.close()


class Redis:
    """One key, a client that runs transactions on it, and a rival that writes to it."""

    def __init__(self, client: Connection, rival: Connection) -> None:
        self.client = client
        self.rival = rival

    def reset(self) -> None:
        self.client.ask("RESET")
        self.client.ask("DEL key")

    def step(self, letter: str) -> str:
        return (self.rival if letter == "rival" else self.client).ask(COMMANDS[letter])


@contextmanager
def own_redis() -> Iterator[Redis]:
    """Starts a server that saves nothing, and ends it afterwards."""
    if shutil.which("redis-server") is None:
        sys.exit("This example needs `redis-server` on the PATH.")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "redis.sock")
        command = ["redis-server", "--port", "0", "--unixsocket", str(path), "--save", ""]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as server:
            try:
                with closing(connect(path, server)) as client, closing(Connection(path)) as rival:
                    yield Redis(client, rival)
            finally:
                server.terminate()


def connect(path: Path, server: subprocess.Popen[bytes]) -> Connection:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        try:
            return Connection(path)
        except (FileNotFoundError, ConnectionRefusedError):
            time.sleep(0.01)
    sys.exit("`redis-server` did not start.")


def main() -> None:
    with own_redis() as redis:
        run = alma.learn(redis, alphabet=list(COMMANDS), machine="mealy")
        print(run.summary)

        for _ in range(1000):
            word = random.choices(list(COMMANDS), k=30)
            redis.reset()
            if run.model.outputs(word) != [redis.step(letter) for letter in word]:
                sys.exit(f"The model is wrong on: {' '.join(word)}")
        print("The model agrees with Redis on 1,000 fresh words.")

    for picture in sys.argv[1:]:
        run.model.save(picture)


if __name__ == "__main__":
    main()
