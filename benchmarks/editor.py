"""Measures `mlc lsp` on a large program: how soon it answers an edit, and its memory over many."""

import argparse
import json
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import large

Json = dict[str, Any]


def source(index: int, lines: int) -> str:
    """A file that uses the two before it. Its second line is the one to edit."""
    earlier = "".join(f" + File{other}.total" for other in range(max(index - 2, 0), index))
    count = -(-lines // large.UNIT.count("\n"))
    parts = (large.UNIT.format(n=n, a=2 + n, b=101 + index) for n in range(count))
    return f"let total = 1{earlier}\nlet edited = 0\n" + "".join(parts)


class Editor:
    def __init__(self, mlc: Path, folder: Path) -> None:
        self.server = subprocess.Popen([mlc, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.folder, self.version = folder, 0
        self.ask("initialize", {"capabilities": {}})

    def send(self, method: str, parameters: Json, **more: int) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def wait(self, is_wanted: Callable[[Json], bool]) -> Json:
        assert self.server.stdout
        while True:
            length = int(self.server.stdout.readline().split()[1])
            message: Json = json.loads(self.server.stdout.read(length + 2))
            if is_wanted(message):
                return message

    def ask(self, method: str, parameters: Json) -> Any:
        self.send(method, parameters, id=1)
        return self.wait(lambda message: "id" in message)["result"]

    def document(self, name: str) -> Json:
        return {"uri": (self.folder / name).as_uri(), "version": self.version}

    def await_errors(self, name: str, count: int) -> None:
        wanted = self.document(name).items()
        published = self.wait(lambda message: wanted <= message.get("params", {}).items())["params"]
        assert len(published["diagnostics"]) == count, published

    def open(self, name: str) -> None:
        text = (self.folder / name).read_text()
        self.send("textDocument/didOpen", {"textDocument": {**self.document(name), "languageId": "", "text": text}})
        self.await_errors(name, 0)

    def edit(self, name: str, value: str, errors: int) -> None:
        self.version += 1
        line = {"start": {"line": 1, "character": 0}, "end": {"line": 2, "character": 0}}
        change = {"range": line, "text": f"let edited = {value}\n"}
        self.send("textDocument/didChange", {"textDocument": self.document(name), "contentChanges": [change]})
        self.await_errors(name, errors)

    def megabytes(self) -> float:
        status = Path(f"/proc/{self.server.pid}/status").read_text()
        return int(status.split("RssAnon:")[1].split()[0]) / 1024


def milliseconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return (time.perf_counter() - start) * 1000


def report(what: str, times: list[float]) -> None:
    print(f"| {what} | {median(times):.0f} ms | {max(times):.0f} ms |", flush=True)


def measure(editor: Editor, files: int, edits: int) -> None:
    middle, last = f"file{files // 2}.ml", f"file{files - 1}.ml"

    def series(name: str, values: list[tuple[str, int]], count: int, pause: float) -> list[float]:
        times = []
        for turn in range(count):
            value, errors = values[turn % len(values)]
            times.append(milliseconds(lambda: editor.edit(name, value.format(turn), errors)))
            time.sleep(pause)
        return times

    def complete() -> None:
        position = {"line": 1, "character": len("let edited = List.")}
        found = editor.ask("textDocument/completion", {"textDocument": editor.document(middle), "position": position})
        assert any(item["label"] == "map" for item in found["items"])

    # Each of these changes the signature, so the files above are being checked when the next edit comes.
    mixed = [("{}", 0), ('1 + "{}"', 1), ("'c'", 0), ("(name{}", 1)]
    print("| From | Median | Worst |\n|---|---|---|")
    report("opening the last file, to its diagnostics", [milliseconds(lambda: editor.open(last))])
    editor.open(middle)
    report("an edit to the last file, to its diagnostics", series(last, mixed, 40, 0.1))
    report("an edit to the middle file, likewise", series(middle, mixed, 40, 0.1))
    editor.edit(middle, "List.", 1)
    report("asking for completion there, to the answer", [milliseconds(complete) for _ in range(20)])
    sizes = []
    for _ in range(10):
        series(middle, mixed, edits // 10, 0)
        sizes.append(f"{editor.megabytes():.1f}")
    print(f"\nMegabytes after each {edits // 10} edits: {', '.join(sizes)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mlc", type=Path, default=Path(__file__).resolve().parent.parent / "target/release/mlc")
    parser.add_argument("--files", type=int, default=200)
    parser.add_argument("--lines", type=int, default=1000, help="of each file")
    parser.add_argument("--edits", type=int, default=10_000, help="over which memory is watched")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for index in range(options.files):
            Path(folder, f"file{index}.ml").write_text(source(index, options.lines))
        editor = Editor(options.mlc, Path(folder))
        try:
            measure(editor, options.files, options.edits)
        finally:
            editor.server.kill()


if __name__ == "__main__":
    main()
