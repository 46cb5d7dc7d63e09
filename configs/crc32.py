"""An oracle for the line protocol: the lowest bit of a word's CRC-32."""

import sys
import zlib

for line in sys.stdin:
    word = "".join(line.split())
    print(zlib.crc32(word.encode()) & 1, flush=True)
