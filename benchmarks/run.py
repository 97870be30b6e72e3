"""Compares mlc with ocamlopt and with C: speed, memory, pauses, build time and size. Or races any two commands."""

import argparse
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import geometric_mean

import chart
import large

HERE = Path(__file__).resolve().parent
MLC, OCAML, C = "mlc -O2", "ocamlopt -O3", "cc -O2"


@dataclass
class Cost:
    seconds: float
    megabytes: float
    processor_seconds: float


@dataclass
class Result:
    build: Cost
    kilobytes: int
    run: Cost


class Bench:
    """The compilers, and a folder to build in."""

    def __init__(self, mlc: str, ocamlopt: str | None, folder: Path) -> None:
        self.folder = folder
        self.compilers = {MLC: [mlc, "-O2"], "mlc -O0": [mlc, "-O0"]}
        self.ocamlopt = ocamlopt
        if ocamlopt:
            self.compilers[OCAML] = [ocamlopt, "-O3", "-w", "-a"]
        flags = ["-O2", "-Wall", "-Wextra", "-Werror"]
        subprocess.run(["cc", *flags, HERE / "measure.c", "-o", folder / "measure"], check=True)

    def measure(self, command: list[str], where: Path | None = None, cached: bool = False) -> tuple[Cost, bytes]:
        report = self.folder / "report"
        cache = {"XDG_CACHE_HOME": str(self.folder)} if cached else {"MLC_CACHE_SIZE": "0"}
        measured = [str(self.folder / "measure"), str(report), *command]
        done = subprocess.run(measured, cwd=where or self.folder, env=os.environ | cache, capture_output=True)
        if done.returncode:
            sys.exit(f"{' '.join(command)} failed with status {done.returncode}:\n{done.stderr.decode()}")
        seconds, kilobytes, busy = report.read_text().split()
        return Cost(float(seconds), int(kilobytes) / 1024, float(busy)), done.stdout

    def build(self, compiler: list[str], source: Path, binary: str) -> tuple[Cost, int]:
        """Builds a copy, since ocamlopt writes beside its source. Gives the stripped size too."""
        if source.parent != self.folder:
            shutil.copy(source, self.folder)
        cost, _ = self.measure([*compiler, source.name, "-o", binary, *(["-lm"] if source.suffix == ".c" else [])])
        subprocess.run(["strip", binary], cwd=self.folder, check=True)
        return cost, (self.folder / binary).stat().st_size // 1024

    def race(self, source: Path, rounds: int) -> dict[str, Result]:
        """Runs the contenders in turn, and keeps the best time of each."""
        entries = {name: (compiler, source) for name, compiler in self.compilers.items()}
        if source.with_suffix(".c").exists():
            entries[C] = (["cc", "-O2"], source.with_suffix(".c"))
        binaries = {name: f"./contender{number}" for number, name in enumerate(entries)}
        built = {name: self.build(*entry, binaries[name]) for name, entry in entries.items()}
        runs: dict[str, list[Cost]] = {name: [] for name in entries}
        for turn in range(rounds):
            for name in entries:
                if turn == 0 or name != "mlc -O0":
                    cost, output = self.measure([binaries[name]])
                    if output != source.with_suffix(".out").read_bytes():
                        sys.exit(f"{source.name} gives the wrong output with {name}")
                    runs[name].append(cost)
        return {name: Result(*built[name], min(runs[name], key=lambda cost: cost.seconds)) for name in entries}

    def instructions(self, source: Path, expected: bytes) -> int:
        self.build(self.compilers[MLC], source, "counted")
        command = ["valgrind", "--tool=callgrind", "--callgrind-out-file=counts", "./counted"]
        if self.measure(command)[1] != expected:
            sys.exit(f"{source.name} gives the wrong output")
        return int(re.findall(r"^summary: (\d+)", (self.folder / "counts").read_text(), flags=re.M)[0])

    def build_text(self, text: str, compiler: list[str]) -> tuple[Cost, int]:
        source = self.folder / "written.ml"
        source.write_text(text)
        return self.build(compiler, source, "written")


def compare_programs(bench: Bench, folder: str, names: list[str], rounds: int) -> dict[str, dict[str, Result]]:
    results = {}
    print(f"{'':20}{'':14}{'time':>9}{'memory':>10}{'build':>9}{'size':>10}  mlc -O2 is faster by")
    for source in sorted((HERE / folder).glob("*.ml")):
        if not names or source.stem in names:
            row = results[source.stem] = bench.race(source, rounds)
            for name, result in row.items():
                ratio = "" if name == MLC else f"{result.run.seconds / row[MLC].run.seconds:6.2f}"
                print(
                    f"{source.stem if name == MLC else '':20}{name:14}{result.run.seconds:7.3f} s"
                    f"{result.run.megabytes:7.1f} MB{result.build.seconds:7.2f} s{result.kilobytes:7} KB{ratio}",
                    flush=True,
                )
    return results


def speed_ratios(results: dict[str, dict[str, Result]], rival: str) -> dict[str, float]:
    return {name: row[rival].run.seconds / row[MLC].run.seconds for name, row in results.items() if rival in row}


def summarise(results: dict[str, dict[str, Result]], runtime: dict[str, dict[str, Result]]) -> dict[str, float]:
    """The programs of runtime/ count only towards the worst figures."""
    figures = {}
    if ratios := speed_ratios(results | runtime, OCAML):
        figures["speed beside ocamlopt, worst"] = min(ratios.values())
        figures["memory as a share of 1.25 times ocamlopt's plus 6 MB, worst"] = max(
            row[MLC].run.megabytes / (1.25 * row[OCAML].run.megabytes + 6) for row in (results | runtime).values()
        )
    if ratios := speed_ratios(results, OCAML):
        rows = results.values()
        figures["speed beside ocamlopt, geometric mean"] = geometric_mean(ratios.values())
        ours, theirs = (sum(row[name].build.seconds for row in rows) for name in (MLC, OCAML))
        figures["build time beside ocamlopt, whole suite"] = ours / theirs
    if ratios := speed_ratios(results, C):
        figures["time beside C, geometric mean"] = 1 / geometric_mean(ratios.values())
    return figures


def compare_builds(bench: Bench) -> dict[str, float]:
    figures: dict[str, float] = {}
    small, big = large.program(2_000), large.program(20_000)
    for name, rival in ((MLC, "-O3"), ("mlc -O0", "-Oclassic")):
        before, after = (bench.build_text(text, bench.compilers[name])[0] for text in (small, big))
        figures[f"{name}, seconds for 20,000 lines"] = after.seconds
        figures[f"{name}, time for ten times the source"] = after.seconds / before.seconds
        figures[f"{name}, memory for ten times the source"] = after.megabytes / before.megabytes
        if bench.ocamlopt:
            theirs, _ = bench.build_text(big, [bench.ocamlopt, rival, "-w", "-a"])
            figures[f"{name}, time for 20,000 lines beside ocamlopt {rival}"] = after.seconds / theirs.seconds
    hello = 'let () = Printf.printf "Hello, %s: %d\\n" Sys.argv.(0) 42\n'
    figures["stripped Printf hello, KB"] = bench.build_text(hello, bench.compilers[MLC])[1]
    return figures


def compare_rebuild(bench: Bench) -> dict[str, float]:
    files = large.files(200)
    for name, text in files.items():
        (bench.folder / name).write_text(text)
    command = [*bench.compilers[MLC], "main.ml", "-o", "rebuilt"]
    first, _ = bench.measure(command, cached=True)
    (bench.folder / "file100.ml").write_text(files["file100.ml"].replace("-> length", "-> length * length + 1", 1))
    second, _ = bench.measure(command, cached=True)
    return {"processor time after an edit, beside the first build": second.processor_seconds / first.processor_seconds}


def compare_pauses(bench: Bench) -> dict[str, float]:
    figures: dict[str, float] = {}
    for name in (name for name in (MLC, OCAML) if name in bench.compilers):
        bench.build(bench.compilers[name], HERE / "pause.ml", "pause")
        cost, output = bench.measure(["./pause"])
        figures |= {f"{name}, longest pause in ms": float(output), f"{name}, MB meanwhile": cost.megabytes}
    return figures


def race_commands(bench: Bench, commands: list[str], rounds: int) -> None:
    """Runs them in turn, in the current folder. Their standard outputs must be the same."""
    runs = [[bench.measure(shlex.split(command), Path.cwd()) for command in commands] for _ in range(rounds)]
    best = [min((turn[at][0] for turn in runs), key=lambda cost: cost.seconds) for at in range(len(commands))]
    print(f"{'time':>9}{'processor':>11}{'memory':>11}")
    for cost, command in zip(best, commands):
        print(f"{cost.seconds:7.3f} s{cost.processor_seconds:9.3f} s{cost.megabytes:8.1f} MB  {command}")
    print(f"the first is {best[1].seconds / best[0].seconds:.2f} times as fast as the second")
    if len({output for turn in runs for _, output in turn}) > 1:
        sys.exit("but their outputs differ")


def compare_pairs(bench: Bench) -> dict[str, float]:
    """Instructions run by a program that uses the additions, over those of its plain twin."""
    if not shutil.which("valgrind"):
        print("valgrind was not found, so the pairs were not counted")
        return {}
    figures = {}
    for record in sorted((HERE / "pairs").glob("*.out")):
        sources = (record.with_name(record.stem + end) for end in (".ml", "_plain.ml"))
        ours, plain = (bench.instructions(source, record.read_bytes()) for source in sources)
        figures[f"{record.stem}, instructions beside plain OCaml"] = ours / plain
    return figures


def common_options(description: str | None, names_help: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("names", nargs="*", help=names_help)
    parser.add_argument("--mlc", type=Path, default=HERE.parent / "target/release/mlc")
    parser.add_argument("--ocamlopt", default="ocamlopt", help="the reference compiler; left out if not found")
    parser.add_argument("--rounds", type=int, default=5)
    return parser


def main() -> None:
    parser = common_options(__doc__, "only these programs, and no other measurement")
    parser.add_argument("--race", nargs=2, metavar="COMMAND", help="compare these two commands, and nothing else")
    parser.add_argument("--out", type=Path, default=HERE.parent / "target/bench", help="for the JSON and the chart")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(str(options.mlc.resolve()), shutil.which(options.ocamlopt), Path(folder))
        if options.race:
            race_commands(bench, options.race, options.rounds)
            return
        results, runtime = (
            compare_programs(bench, kind, options.names, options.rounds) for kind in ("programs", "runtime")
        )
        figures = summarise(results, runtime)
        for compare in () if options.names else (compare_builds, compare_rebuild, compare_pauses, compare_pairs):
            figures |= compare(bench)
    print("", *(f"{value:8.2f}  {name}" for name, value in figures.items()), sep="\n")
    rows = (results | runtime).items()
    programs = {name: {entry: asdict(result) for entry, result in row.items()} for name, row in rows}
    options.out.mkdir(parents=True, exist_ok=True)
    (options.out / "results.json").write_text(json.dumps({"figures": figures, "programs": programs}, indent=1))
    rival = OCAML if bench.ocamlopt else "mlc -O0"
    (options.out / "speed.svg").write_text(chart.svg(f"Speed of {MLC} beside {rival}", speed_ratios(results, rival)))


if __name__ == "__main__":
    main()
