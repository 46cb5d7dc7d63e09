"""An oracle for the line protocol: the texts that Python's own float() takes."""

import sys


def is_float(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


for line in sys.stdin:
    print(int(is_float("".join(line.split()))), flush=True)
