"""Holds alma-host's regular expressions against Python's `re`: regexes.py ALMA_HOST.

Each case is a model-written pattern in the style of a person. The host reads it, and writes a
pattern of its own from the minimal model. Both must agree with the model in `re.fullmatch`, and the
new one must be at most four times as long. With ALMA_CORPUS, its validators are exported too.
"""

import os
import random
import re
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

MOST_RATIO = 4
DIGITS = "0123456789"
HEX = DIGITS + "abcdef"
LOWER = "abcdefghijklmnopqrstuvwxyz"
OCTET = r"(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)"
IPV4 = rf"({OCTET}\.){{3}}{OCTET}"
NUMBER = r"(0|[1-9]\d*)"
LABEL = r"[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?"
GROUP = "[0-9a-f]{1,4}"
PRERELEASE = r"(0|[1-9]\d*|\d*[a-z-][0-9a-z-]*)"


def ipv6(last_two: str) -> str:
    """The grammar of RFC 3986, where the last 32 bits may have another form."""
    heads = [f"({GROUP}:){{6}}", f"::({GROUP}:){{5}}"]
    heads += [
        f"(({GROUP}:){{0,{before}}}{GROUP})?::({GROUP}:){{{4 - before}}}" for before in range(4)
    ]
    heads.append(f"(({GROUP}:){{0,4}}{GROUP})?::")
    ends = f"(({GROUP}:){{0,5}}{GROUP})?::{GROUP}|(({GROUP}:){{0,6}}{GROUP})?::"
    return f"({'|'.join(heads)})({last_two})|{ends}"


CASES = {
    "IPv6": (ipv6(f"{GROUP}:{GROUP}"), HEX + ":"),
    "IPv6 with IPv4": (ipv6(f"{GROUP}:{GROUP}|{IPV4}"), HEX + ":."),
    "CIDR": (IPV4 + r"/(3[0-2]|[12]?\d)", DIGITS + "./"),
    "UUID": ("[0-9a-f]{8}-[0-9a-f]{4}-[1-5][0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}", HEX + "-"),
    "MAC": ("[0-9a-f]{2}((:[0-9a-f]{2}){5}|(-[0-9a-f]{2}){5})", HEX + ":-"),
    "e-mail": (rf"[a-z0-9_+-]+(\.[a-z0-9_+-]+)*@({LABEL}\.)+[a-z]{{2,}}", LOWER + DIGITS + "_+.@-"),
    "host": (rf"{LABEL}(\.{LABEL})*", LOWER + DIGITS + ".-"),
    "URL": (
        r"(https?|ftp)://[a-z]+(\.[a-z]+)+(:\d{1,5})?(/[a-z0-9.]*)*(\?[a-z=&]*)?",
        LOWER + DIGITS + ":/.?=&",
    ),
    "time": (
        r"([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,6})?)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)?",
        DIGITS + ":.Z+-",
    ),
    "12 hours": (r"(1[0-2]|0?[1-9]):[0-5]\d ?[ap]m", DIGITS + ": apm"),
    "duration": (
        r"P(\d+W|(\d+Y)?(\d+M)?(\d+D)?(T(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?)",
        DIGITS + "PWYMDTHS.",
    ),
    "Roman": ("M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})", "IVXLCDM"),
    "semver": (
        rf"{NUMBER}(\.{NUMBER}){{2}}(-{PRERELEASE}(\.{PRERELEASE})*)?(\+[0-9a-z-]+(\.[0-9a-z-]+)*)?",
        LOWER + DIGITS + ".+-",
    ),
    "PEP 440": (
        r"v?(\d+!)?\d+(\.\d+)*((a|b|rc)\d+)?(\.post\d+)?(\.dev\d+)?",
        DIGITS + "v!.abrcpostde",
    ),
    "colour": ("#([0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})", HEX + "#"),
    "port": (r"[1-9]\d{0,3}|[1-5]\d{4}|6[0-4]\d{3}|65[0-4]\d\d|655[0-2]\d|6553[0-5]", DIGITS),
    "price": (r"-?\$(0|[1-9]\d{0,2}(,\d{3})*)(\.\d\d)?", DIGITS + "$,.-"),
    "phone": (r"(\+1[ -]?)?(\(\d{3}\)|\d{3})[ -]?\d{3}[ -]?\d{4}", DIGITS + "+() -"),
    "integer": (r"0x(_?[0-9a-f])+|0o(_?[0-7])+|0b(_?[01])+|[1-9](_?\d)*|0(_?0)*", HEX + "xo_"),
    "string": (r'"([a-z0-9]|\\["\\nt]|\\u[0-9a-f]{4})*"', LOWER + DIGITS + '"\\'),
    "comment": (r"/\*([a/]|\*+a)*\*+/", "a/*"),
    "base64": ("([a-z0-9+/]{4})*([a-z0-9+/]{2}==|[a-z0-9+/]{3}=)?", LOWER + DIGITS + "+/="),
    "CSV": (r'([a-z]*|"([a-z,]|"")*")(,([a-z]*|"([a-z,]|"")*"))*', LOWER + '",'),
    "cron": (
        r"(\*|[1-5]?\d(-[1-5]?\d)?)(/[1-9]\d?)?( (\*|[1-5]?\d(-[1-5]?\d)?)(/[1-9]\d?)?){4}",
        DIGITS + "*/ -",
    ),
    "keywords": (
        "as|async|await|break|const|continue|else|enum|false|for|if|impl|in|let|loop",
        LOWER,
    ),
    "holds a word": ("[a-z]*(select|union|drop)[a-z]*", LOWER),
}

# The corpus also has a password rule and a check modulo 97, for which people write no such pattern.
VALIDATORS = {
    "ipv4": IPV4,
    "json-number": r"-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?",
    "float": r"[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf|nan)",
    "date": r"\d{4}-((0[13578]|1[02])-(0[1-9]|[12]\d|3[01])"
    r"|(0[469]|11)-(0[1-9]|[12]\d|30)|02-(0[1-9]|1\d|2[0-8]))"
    r"|(\d\d(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)-02-29",
    "version": rf"{NUMBER}(\.{NUMBER}){{2}}(-[0-9ab]+(\.[0-9ab]+)*)?(\+[0-9ab]+)?",
    "name": r"[a-hj-z_]\w*|i([a-eg-mo-z\d_]\w*|[fn]\w+)?",
    "line": "(x{0,79}n)*",
}


def host(*arguments: str | Path, given: str = "") -> str:
    done = subprocess.run(
        [sys.argv[1], *arguments], input=given, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, (arguments, done.stderr)
    return done.stdout


def spelled(text: str) -> str:
    return " ".join("%20" if character == " " else character for character in text)


def samples(model: Path) -> list[str]:
    """Accepted words, and the same with one character dropped, doubled or replaced."""
    lines = host("words", model, "--count", "50").splitlines()
    for length in (7, 10, 17, 20, 36):
        lines += host(
            "words", model, "--count", "40", "--length", str(length), "--random"
        ).splitlines()
    words = [line.replace(" ", "").replace("%20", " ") for line in lines]
    characters = sorted(set("".join(words)))
    choices = random.Random(0)
    for word in filter(None, words * 5):
        place = choices.randrange(len(word))
        change = choices.choice(["", 2 * word[place], choices.choice(characters)])
        words.append(word[:place] + change + word[place + 1 :])
    return words


def check(name: str, model: Path, reference: str) -> None:
    written = host("export", model, "--to", "regex").removesuffix("\n")
    ratio = len(written) / len(reference)
    print(f"{name:<15} {len(reference):>4} {len(written):>4} {ratio:4.1f}  {written}", flush=True)
    words = samples(model)
    verdicts = host("query", model, given="".join(spelled(word) + "\n" for word in words)).split()
    for pattern in (reference, written):
        for word, verdict in zip(words, verdicts, strict=True):
            assert bool(re.fullmatch(pattern, word)) == (verdict == "accepted"), (
                name,
                pattern,
                word,
            )
    assert ratio <= MOST_RATIO, name


def main() -> None:
    # Python warns of a class that a later version may read in another way.
    warnings.simplefilter("error")
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "model.json"
        for name, (pattern, letters) in CASES.items():
            host(
                "export",
                "-",
                "--from",
                "regex",
                "--alphabet",
                letters,
                "--output",
                model,
                given=pattern,
            )
            check(name, model, pattern)
    if corpus := os.environ.get("ALMA_CORPUS"):
        for name, pattern in VALIDATORS.items():
            model = Path(corpus) / "black-box" / f"{name}.json"
            host("equiv", model, "-", "--from", "regex", given=pattern)
            check(name, model, pattern)


if __name__ == "__main__":
    main()
