"""Learn how SQLite's transactions behave, and check the model on fresh random words.

Usage: python3 sqlite_transactions.py [PICTURE.svg]
"""

import random
import sqlite3
import sys

import alma

STATEMENTS = {
    "begin": "BEGIN",
    "commit": "COMMIT",
    "rollback": "ROLLBACK",
    "insert": "INSERT INTO t VALUES (1)",
    "delete": "DELETE FROM t",
}


class Database:
    """A table that has room for one row."""

    def __init__(self) -> None:
        self.connection = sqlite3.connect(":memory:")

    def reset(self) -> None:
        self.connection.close()
        self.connection = sqlite3.connect(":memory:", isolation_level=None)
        self.connection.execute("CREATE TABLE t (x UNIQUE)")

    def step(self, letter: str) -> str:
        try:
            self.connection.execute(STATEMENTS[letter])
        except sqlite3.Error:
            return "error"
        return "ok"


def main() -> None:
    database = Database()
    run = alma.learn(database, alphabet=list(STATEMENTS), machine="mealy")
    print(run.summary)

    for _ in range(1000):
        word = random.choices(list(STATEMENTS), k=30)
        database.reset()
        if run.model.outputs(word) != [database.step(letter) for letter in word]:
            sys.exit(f"The model is wrong on: {' '.join(word)}")
    print("The model agrees with SQLite on 1,000 fresh words.")

    for picture in sys.argv[1:]:
        run.model.save(picture)


if __name__ == "__main__":
    main()
