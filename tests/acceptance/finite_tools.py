"""Holds alma-host's DOT against AALpy and Graphviz: finite_tools.py ALMA_HOST."""

import contextlib
import io
import itertools
import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from aalpy.utils import (
    generate_random_dfa,
    generate_random_mealy_machine,
    load_automaton_from_file,
    save_automaton_to_file,
)

INPUTS = Path(__file__).resolve().parents[2] / "configs" / "inputs"
WORDS = 200
ALPHABETS = [
    ["a", "b"],
    ["0", "1", "12"],
    ["put(k,v)", "client->server", ","],
    ["in/out", "é", "a&!b", "<x>"],
    ["label", "__start0", "[1]", "x=y;"],
]
# Graphviz must take these too, though AALpy has no way to spell them.
ESCAPED = ['"', "\\", "\\n", "{x}", "&amp;", "07", "²", "\\N", "\\T", "&#65;", "&lambda;", "a&b"]
GRAPHS = 150
NODES = ["p", "q", "r", "7", "-1.5", '"two words"', '"q"', '"t\\\nwo words"', "<r>", "€", "p:n"]
NODE_ATTRIBUTES = ["shape=doublecircle", "shape=circle", "peripheries=2", 'shape=""', "color=red"]
LABELS = ["a", "b", '"a"', "<b>", '"&#97;"', '"\\\nb"', '"" + "c"', '"&alpha;"', '"a\\nc"']
EDGE_ATTRIBUTES = ["key=0", "key=1", "dir=back", "dir=both", "dir=forward", "color=red"]
DOT_STYLES = [
    ["dot"],
    ["dfa-dot"],
    ["dot", "--picture"],
    ["dfa-dot", "--picture", "--sink", "--vectors"],
]


def run(*command: object, text: str = "") -> str:
    done = subprocess.run(
        list(map(str, command)), input=text, capture_output=True, encoding="utf-8", check=False
    )
    assert done.returncode == 0, (command, done.stderr)
    return done.stdout


def host(*arguments: object, text: str = "") -> str:
    return run(sys.argv[1], *arguments, text=text)


def aalpy_saves(automaton: object, file: Path) -> None:
    with contextlib.redirect_stdout(io.StringIO()):
        save_automaton_to_file(automaton, file.with_suffix(""))


def verdicts(file: Path, words: Sequence[Sequence[str]]) -> list[bool]:
    lines = "".join(" ".join(word) + "\n" for word in words)
    return [answer == "accepted" for answer in host("query", file, text=lines).split()]


def random_words(letters: Sequence[str]) -> list[list[str]]:
    return [random.choices(letters, k=random.randint(0, 8)) for _ in range(WORDS)]


def write_random_m2ma(file: Path, letters: Sequence[str], dimension: int) -> None:
    rows = 1 + len(letters) * dimension
    bits = (" ".join(random.choices("01", k=dimension)) for _ in range(rows))
    file.write_text("\n".join([" ".join(letters), str(dimension), *bits, ""]), encoding="utf-8")


def aalpy_reads_ours(source: Path, letters: Sequence[str], dot: Path) -> int:
    """Returns how many of the words were accepted."""
    host("export", source, "--to", "dfa-dot", "--output", dot)
    dfa = load_automaton_from_file(dot, "dfa")
    # AALpy makes a number of a letter that looks like one.
    known = {str(letter): letter for letter in dfa.get_input_alphabet()}
    assert sorted(known) == sorted(letters) and dfa.is_input_complete(), dot.read_text()

    def accepts(word: Sequence[str]) -> bool:
        state = dfa.initial_state
        for letter in word:
            state = state.transitions[known[letter]]
        return bool(state.is_accepting)

    words = random_words(letters)
    expected = verdicts(source, words)
    assert list(map(accepts, words)) == expected, dot.read_text()

    again = dot.with_name("again.dot")
    aalpy_saves(dfa, again)
    if "$" in letters:
        # AALpy drops our attribute, and in another tool's file `$` is a letter of finite words.
        assert verdicts(again, words) == expected, again.read_text()
    elif any(state.is_accepting for state in dfa.states):
        # With no accepting state, a label such as `in/out` marks a Mealy machine.
        host("equiv", source, again)
    return sum(expected)


def we_read_aalpys(dot: Path, states: int) -> None:
    dfa = generate_random_dfa(states, ["a", "b", "c"], num_accepting_states=states // 2)
    aalpy_saves(dfa, dot)
    words = [word for word in random_words("abc") if word]
    expected = [dfa.execute_sequence(dfa.initial_state, word)[-1] for word in words]
    assert verdicts(dot, words) == expected, dot.read_text()

    mealy = generate_random_mealy_machine(states, ["a", "b", "c"], ["yes", "no"])
    aalpy_saves(mealy, dot)
    exchanges = {f"{i}/{o}" for state in mealy.states for i, o in state.output_fun.items()}
    traces = random_words(sorted(exchanges))
    expected = [
        not trace
        or mealy.execute_sequence(mealy.initial_state, [step[0] for step in trace])
        == [step[2:] for step in trace]
        for trace in traces
    ]
    assert verdicts(dot, traces) == expected, dot.read_text()


def graphviz_takes_ours(source: Path, styles: Sequence[Sequence[str]] = DOT_STYLES) -> int:
    for style in styles:
        assert "</svg>" in run("dot", "-Tsvg", text=host("export", source, "--to", *style))
    return len(styles)


def graphviz_shows_our_letters(source: Path, letters: Sequence[str]) -> None:
    """Each letter is drawn as it is, and comes back after Graphviz has rewritten the file."""
    for style in ["dot", "dfa-dot"]:
        written = host("export", source, "--to", style)
        host("equiv", source, "-", text=run("dot", "-Tcanon", text=written))
    picture = ElementTree.fromstring(run("dot", "-Tsvg", text=written))
    edges = picture.findall(".//{*}g[@class='edge']/{*}text")
    assert {edge.text for edge in edges} == set(letters), written


def random_end(depth: int) -> str:
    if depth > 1 or random.random() < 0.75:
        return ", ".join(random.sample(NODES, random.choice([1, 1, 1, 2])))
    opening = random.choice(["", "subgraph", "subgraph one", "subgraph one", "subgraph two"])
    return f"{opening} {{ {random_statements(random.randint(0, 3), depth + 1)} }}"


def random_statements(count: int, depth: int) -> str:
    statements = []
    for _ in range(count):
        label = f"label={random.choice(LABELS)}"
        edge = " ".join(
            random.sample([label, random.choice(EDGE_ATTRIBUTES)], random.randint(0, 2))
        )
        chain = " -> ".join(random_end(depth) for _ in range(random.choice([2, 2, 3])))
        choices = [
            f"node [{random.choice(NODE_ATTRIBUTES)}]",
            f"edge [{label}]",
            f"{random_end(depth)} [{random.choice(NODE_ATTRIBUTES)}]",
            f"{chain} [{edge}]",
            f"{chain} [{edge}]",
        ]
        statements.append(random.choice(choices) + random.choice([";", "\n", "; /* p -> q */"]))
    return " ".join(statements)


def random_graph() -> str:
    body = random_statements(random.randint(2, 8), 0)
    header = "digraph"
    if random.random() < 0.3:
        # Inside a subgraph, Graphviz lets a key add a second edge to a strict graph by mistake.
        header, body = "strict digraph", body.replace("key=", "weight=")
    core = "__start0 -> p; edge [label=a]; p -> q; end [peripheries=2]; q -> end"
    return f"{header} {{ {core}; {body} }}"


def as_graphviz_has_it(graph: str) -> str:
    """The nodes and edges that Graphviz finds, with no default, subgraph or repeat left."""
    found = json.loads(run("dot", "-Tdot_json", text=graph))
    lines = []
    for node in found["objects"][found["_subgraph_cnt"] :]:
        looks = " ".join(f'{key}="{node.get(key, "")}"' for key in ["shape", "peripheries"])
        lines.append(f'"{node["name"]}" [{looks}]')
    for edge in found["edges"]:
        tail, head = (found["objects"][edge[end]]["name"] for end in ["tail", "head"])
        looks = " ".join(f'{key}="{edge.get(key, "")}"' for key in ["label", "dir"])
        lines.append(f'"{tail}" -> "{head}" [{looks}]')
    return "digraph {\n" + "\n".join(sorted(lines)) + "\n}"


def we_read_as_graphviz_does(dot: Path) -> bool:
    """Returns whether the canonical form could be compared too."""
    graph = random_graph()
    dot.write_text(graph, encoding="utf-8")
    plain = as_graphviz_has_it(graph)
    host("equiv", dot, "-", text=plain)
    # The canonical form can lose what a subgraph's late defaults pass by. It is then another graph.
    canonical = run("dot", "-Tcanon", text=graph)
    is_faithful = as_graphviz_has_it(canonical) == plain
    if is_faithful:
        host("equiv", dot, "-", text=canonical)
    return is_faithful


def main() -> None:
    random.seed(1)
    loaded = accepted = drawn = 0
    with tempfile.TemporaryDirectory() as name:
        source, dot, wide = (Path(name, file) for file in ["model.txt", "dfa.dot", "wide.ltl"])
        for letters, dimension in itertools.product(ALPHABETS, [1, 2, 3, 4]):
            write_random_m2ma(source, letters, dimension)
            accepted += aalpy_reads_ours(source, letters, dot)
            drawn += graphviz_takes_ours(source)
            loaded += 1
        aalpy_reads_ours(INPUTS / "abbb.txt", ["a", "b", "$"], dot)
        for states in [2, 5, 12, 30]:
            we_read_aalpys(dot, states)

        write_random_m2ma(source, ESCAPED, 2)
        graphviz_shows_our_letters(source, ESCAPED)
        assert sum(we_read_as_graphviz_does(dot) for _ in range(GRAPHS)) > GRAPHS / 2
        for file in [source, INPUTS / "response.hoa", INPUTS / "abbb.txt"]:
            drawn += graphviz_takes_ours(file)
        # As lists of valuations, these labels are longer than any string that Graphviz takes.
        wide.write_text("G(" + " | ".join(f"proposition{index}" for index in range(9)) + ")")
        drawn += graphviz_takes_ours(wide, [style for style in DOT_STYLES if style != ["dfa-dot"]])
        run("nop", text=host("export", wide, "--to", "dfa-dot"))
    assert 0.1 < accepted / (loaded * WORDS) < 0.9
    print(f"AALpy agrees on {loaded + 1} DFAs of ours and 8 machines of its own")
    print(f"Graphviz draws {drawn} files, and agrees on {GRAPHS} generated graphs")


if __name__ == "__main__":
    main()
