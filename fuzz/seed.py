#!/usr/bin/env python3
"""Fills fuzz/corpus/ from the project's samples and tests: seeds and a dictionary for each target."""

import hashlib
import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT / "fuzz/corpus"
PIDBG = sys.argv[1] if len(sys.argv) > 1 else ROOT / "target/debug/pidbg"
LANGUAGES = {"imp2": "imp", "l1": "l2"}
INPUT = "3 1 -2\n4.5 word\n0\n"
EDGES = ["2147483647", "2147483648", "4294967296", "9223372036854775807", "18446744073709551616", "1e308"]
SCRIPTS = [
    "goto 20; mark here; break {line} if {name} == 1; c; rc; breakpoints; delete 1; goto here; state; help b",
    "into; into; watch {name}; c; why {name}; writes {name}; print {name} + 1; output; delete; input 7",
    "goto 25; set {name} = 2; next; out; ro; rn; ri; back 3; unset; bt; up; frame 1; down; calls; table {name}",
]

seeds = defaultdict(list)


def pidbg(subcommand, path, *arguments):
    command = [PIDBG, subcommand, path, *arguments]
    return subprocess.run(command, capture_output=True, text=True, input="").stdout


def add_program(language, text):
    seeds["ezl" if language == "c" else language].append(text)
    if language not in ("c", "ezl"):
        return
    if re.search(r"#\s*(define|if)", text):
        seeds["directives"].append(text)
    for format in re.findall(r'(?:printf|scanf)\("([^"]*%[^"]*)"', text):
        seeds["directives"].append(f"{format}\0{INPUT}\0@Ex1z")


def adapter_sessions(file, name, line):
    thread = {"threadId": 1}
    opening = [("initialize", {"linesStartAt1": True}), ("launch", {"program": file, "stopOnEntry": True, "set": {}})]
    breakpoint = {"line": line, "condition": f"{name} == 1", "logMessage": f"{{{name}}}"}
    middles = [
        [
            ("setBreakpoints", {"source": {"path": file}, "breakpoints": [breakpoint, {"line": line}]}),
            ("setFunctionBreakpoints", {"breakpoints": [{"name": "main"}]}),
            ("setDataBreakpoints", {"breakpoints": [{"dataId": name}]}),
            ("continue", thread), ("evaluate", {"expression": "3", "context": "repl"}), ("exceptionInfo", thread),
            ("stepBack", {"granularity": "instruction"}), ("stepOut", thread), ("pause", thread),
            ("reverseContinue", thread), ("restart", {}), ("disconnect", {}),
        ],
        [
            ("evaluate", {"expression": "goto 25", "context": "repl"}),
            ("stackTrace", {"startFrame": 0, "levels": 1}), ("scopes", {"frameId": 1}),
            ("variables", {"variablesReference": 2}),
            ("variables", {"variablesReference": 3, "filter": "indexed", "start": 0, "count": 2}),
            ("setVariable", {"variablesReference": 2, "name": name, "value": "2"}),
            ("dataBreakpointInfo", {"variablesReference": 2, "name": name}),
            ("completions", {"text": f"why {name}", "column": 5}),
            ("evaluate", {"expression": name, "frameId": 1}), ("next", thread),
        ],
    ]
    for middle in middles:
        requests = [*opening, ("configurationDone", {}), *middle]
        yield [{"seq": 1, "command": command, "arguments": arguments} for command, arguments in requests]


def server_session(file, text, line):
    document = {"textDocument": {"uri": file}}
    position = {"line": line, "character": 6}
    change = {"range": {"start": position, "end": position}, "text": "x"}
    return [
        {"id": 1, "method": "initialize"},
        {"method": "textDocument/didOpen", "params": {"textDocument": {"uri": file, "languageId": "", "text": text}}},
        {"id": 2, "method": "textDocument/hover", "params": {**document, "position": position}},
        {"method": "textDocument/didChange", "params": {**document, "contentChanges": [change]}},
        {"id": 3, "method": "textDocument/semanticTokens/full", "params": document},
    ]


def add_sample(path):
    language = LANGUAGES.get(path.suffix[1:], path.suffix[1:])
    text = path.read_text(encoding="utf-8")
    add_program(language, text)
    if language == "imp":
        add_program("pi", pidbg("ir", path))
    # The commands are for the fuzzer to change, so the comments are left out.
    bare = re.sub(r"(?m)^(//|# ).*", "", text).strip()
    case = f"{language}\0{bare}\0"
    seeds["diff"].append(case + pidbg("trace", path, "--input", INPUT, "--format", "json", "--to", "6"))

    replies = pidbg("script", path, "--input", INPUT, "--json", "-e", "goto 25", "-e", "frame")
    frame = json.loads(replies.splitlines()[-1])
    name, line = next((it["name"] for it in frame["variables"]), "x"), frame["line"] or 1
    seeds["commands"] += [case + it.format(name=name, line=line).replace("; ", "\n") for it in SCRIPTS]
    for session in [*adapter_sessions(path.name, name, line), server_session(path.name, text, line)]:
        seeds["adapter"].append("\n".join(json.dumps(it, separators=(",", ":")) for it in session))


def add_tests():
    for path in sorted(ROOT.glob("tests/*/*.cases")):
        for case in re.split(r"(?m)^=== .*\n", path.read_text(encoding="utf-8"))[1:]:
            add_program(path.stem, case.split("\n---")[0])
    for path in sorted(ROOT.glob("tests/ocampiler/*.txt")):
        program, trace = path.with_suffix(".imp").read_text(), path.read_text()
        numbered = max(trace.find("Estado"), 0)
        seeds["diff"] += [f"imp\0{program}\0{trace[start:start + 3000]}" for start in (0, numbered)]
    seeds["adapter"].append("Content-Type: text\r\nContent-Length: 2\r\n\r\n{}")


def write(target, texts):
    (CORPUS / target).mkdir(parents=True, exist_ok=True)
    words = set(EDGES)
    for text in texts:
        (CORPUS / target / hashlib.sha1(text.encode()).hexdigest()).write_bytes(text.encode())
        words.update(re.findall(r"[#%]?[A-Za-z_]{2,24}|[-+*/<>=!&|:#.]{2,3}", text))
    (CORPUS / f"{target}.dict").write_text("".join(f'"{word}"\n' for word in sorted(words)))
    print(f"{target}: {len(texts)} seeds, {len(words)} words")


for sample in sorted((ROOT / "samples").iterdir()):
    add_sample(sample)
add_tests()
for target, texts in seeds.items():
    write(target, texts)
