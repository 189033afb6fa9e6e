#!/usr/bin/env python3
"""Tries a finished build of pidbg, with no Rust. The arguments are the command that starts it."""

import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import quote

ROOT = Path(__file__).resolve().parent.parent
PIDBG = sys.argv[1:]
IS_WINE = PIDBG[0] == "wine"
failures = []


def check(what, found, expected):
    if found != expected:
        failures.append(what)
        print(f"FAILED {what}\n  expected {expected!r:.1000}\n  found    {found!r:.1000}")


def pidbg(*arguments, stdin=""):
    ran = subprocess.run([*PIDBG, *arguments], input=stdin.encode(), capture_output=True, cwd=ROOT, timeout=300)
    return ran.returncode, ran.stdout.decode(), ran.stderr.decode()


def native(path):
    return "Z:" + str(path).replace("/", "\\") if IS_WINE else str(path)


def cases(folder):
    """Each title, its arguments and its text, as tests/binary/languages/cases.rs reads them."""
    for path in sorted((ROOT / "tests" / folder).glob("*.cases")):
        for case in ("\n" + path.read_text(encoding="utf-8")).split("\n=== ")[1:]:
            heading, text = case.split("\n", 1)
            title, _, flags = heading.partition(" | ")
            yield path.stem, title, ["-", "--lang", path.stem, *flags.split()], text


def programs():
    for language, title, arguments, text in cases("programs"):
        program, expected = text.split("\n---", 1)
        code, out, _ = pidbg("run", *arguments, stdin=program)
        check(f"{language}: {title}", (code, out.strip()), (0, expected.strip()))
        rewound = pidbg("script", *arguments, "--json", *"-e state -e c -e rc -e state".split(), stdin=program)
        states = rewound[1].splitlines()
        check(f"{language}: {title}, rewound", (rewound[0], states[3:]), (0, states[:1]))
        yield


def mistakes():
    for language, title, arguments, program in cases("mistakes"):
        [snapshot] = ROOT.glob(f"tests/**/*mistakes_{language}.snap")
        code, _, err = pidbg("run", *arguments, stdin=program)
        recorded = snapshot.read_text(encoding="utf-8").partition(f"=== {title} (exit ")[2].split("\n=== ")[0]
        check(f"{language}: {title}", f"{code})\n{err}".strip(), recorded.strip())
        yield


def deep_programs():
    """The main thread has 8 MiB of stack on Linux. On Windows it has 2 from MinGW's linker, and 1 from Microsoft's."""
    for language, program in [
        ("imp", "print " + "(1 + " * 990 + "1" + ")" * 990),
        ("imp", "if True { " * 990 + "nop" + "}" * 990),
        ("imp", "print " + "[" * 990 + "1" + "]" * 990),
        ("imp", "0" + " + 1" * 20_000),
        ("imp", "rec down(n) { if (n > 0) { down(n - 1) } };\ndown(99999)"),
        ("pi", "Loop(Boo(False), " * 990 + "Nop" + ")" * 990),
        ("l2", "(1 + " * 990 + "1" + ")" * 990),
        ("l2", "(1, " * 990 + "1 + 1" + ")" * 990),
        ("l2", "let x : int = 0 in " + "let x : int = x + 1 in " * 20_000 + "x"),
        ("l2", "let rec down n = if n = 0 then nil else n :: down (n - 1) in hd (down 99990)"),
        ("c", "int main() { int x = 0; return " + "(x + " * 990 + "0" + ")" * 990 + "; }"),
        ("c", "int main() " + "{" * 990 + "}" * 990),
        ("c", "int main() { int x = 0; " + "if (x) return 1; else " * 5000 + "return 0; }"),
        ("c", "int down(int n) { return n ? down(n - 1) : 0; } int main() { return down(99990); }"),
    ]:
        for command in ["run", "ir", "trace --state 1"]:
            code, _, err = pidbg(*command.split(), "-", "--lang", language, stdin=program)
            check(f"{command}, {language}: {program[:40]} {err[:200]}", code, 0)
        yield


def exports():
    for arguments, part in [
        ("trace samples/factorial.imp --format html", "</html>"),
        ("trace samples/factorial.imp --format latex", "\\end{"),
        ("quiz samples/factorial.imp --format markdown", "#"),
        ("table samples/factorial.imp", "24"),
        ("completions powershell", "Register-ArgumentCompleter"),
    ]:
        code, out, _ = pidbg(*arguments.split())
        check(arguments, (code, part in out), (0, True))
        yield


def files():
    """As Notepad and PowerShell save them."""
    text = "let var número = 2 in\r\n  print número * 21\r\nend\r\n"
    with tempfile.TemporaryDirectory() as folder:
        program, trace = Path(folder, "lição 1.IMP"), Path(folder, "trace.txt")
        for encoding in ["utf-8", "utf-8-sig", "utf-16", "cp1252"]:
            program.write_bytes(text.encode(encoding))
            check(encoding, pidbg("run", native(program)), (0, "42\n", ""))
            yield
        states = pidbg("trace", native(program), "--format", "json")[1]
        trace.write_bytes(states.replace("\n", "\r\n").encode("utf-16"))
        check("a redirected trace", pidbg("diff", native(program), native(trace))[0], 0)
        yield
        for path, cause in [(folder, "it is a folder"), (Path(folder, "none", "a.imp"), "there is no such file")]:
            code, _, err = pidbg("run", native(path))
            check(cause, (code, cause in err), (2, True))
            yield
    check("input with CRLF", pidbg("run", "samples/sum.l2", stdin="4\r\n")[1].split()[0], "10")
    yield


class Server:
    def __init__(self, subcommand):
        self.process = subprocess.Popen([*PIDBG, subcommand], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def send(self, **message):
        body = json.dumps(message).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def wait_for(self, key, value):
        while True:
            header = self.process.stdout.readline() + self.process.stdout.readline()
            length = re.fullmatch(rb"Content-Length: (\d+)\r\n\r\n", header)[1]
            message = json.loads(self.process.stdout.read(int(length)))
            if message.get(key) == value:
                return message

    def ask(self, command, **arguments):
        self.send(seq=1, type="request", command=command, arguments=arguments)
        response = self.wait_for("command", command)
        check(command, response.get("message"), None)
        return response.get("body")

    def go(self, command, **arguments):
        self.ask(command, threadId=1, **arguments)
        return self.wait_for("event", "stopped")["body"]["description"]


def spellings(path):
    """VS Code writes the drive in lower case, and in a URI escapes its colon."""
    if not IS_WINE:
        return [str(path), path.as_uri()]
    return [native(path), native(path).swapcase(), f"z:{path}", f"file:///z%3A{quote(str(path))}"]


def adapter_exchanges():
    program = ROOT / "samples/factorial.imp"
    for spelling in spellings(program):
        dap = Server("dap")
        dap.ask("initialize")
        dap.ask("launch", program=native(program))
        dap.ask("setBreakpoints", source={"path": spelling}, breakpoints=[{"line": 4}])
        stops = [dap.go(it) for it in ["configurationDone", "continue", "next", "stepBack", "reverseContinue"]]
        check(f"stops in {spelling}", [it.split()[1] for it in stops], ["22:", "43:", "49:", "43:", "22:"])
        check("a frame's file", dap.ask("stackTrace")["stackFrames"][0]["source"]["path"], native(program))
        check("a value", dap.ask("evaluate", expression="y")["result"], "4")
        # From here the loop never ends.
        dap.ask("setBreakpoints", source={"path": spelling}, breakpoints=[])
        dap.ask("setExpression", expression="y", value="-1")
        dap.ask("setExpression", expression="z", value="0")
        dap.ask("continue", threadId=1)
        check("a pause", dap.go("pause").split()[-1], "paused")
        dap.ask("disconnect")
        check("the adapter's exit", dap.process.wait(timeout=60), 0)
        yield


def language_server_exchanges():
    lsp = Server("lsp")
    lsp.send(id=1, method="initialize")
    document = {"uri": "file:///c%3A/aula/a.imp", "languageId": "imp", "text": "nop\r\nprint )"}
    lsp.send(method="textDocument/didOpen", params={"textDocument": document})
    found = lsp.wait_for("method", "textDocument/publishDiagnostics")["params"]["diagnostics"]
    check("a diagnostic", found[0]["range"]["start"], {"line": 1, "character": 6})
    lsp.process.stdin.close()
    check("the server's exit", lsp.process.wait(timeout=60), 0)
    yield


for trials in [programs, mistakes, deep_programs, exports, files, adapter_exchanges, language_server_exchanges]:
    count = sum(1 for _ in trials())
    check(f"there are {trials.__name__}", count > 0, True)
    print(f"{trials.__name__.replace('_', ' ')}: {count} tried", flush=True)
sys.exit(f"{len(failures)} failed" if failures else 0)
