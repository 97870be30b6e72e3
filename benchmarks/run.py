"""Compares mlc with ocamlopt and with C: speed, memory, build time and size."""

import argparse
import json
import re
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

    def measure(self, command: list[str]) -> tuple[Cost, bytes]:
        report = self.folder / "report"
        done = subprocess.run([self.folder / "measure", report, *command], cwd=self.folder, capture_output=True)
        if done.returncode:
            sys.exit(f"{' '.join(command)} failed with status {done.returncode}:\n{done.stderr.decode()}")
        seconds, kilobytes = report.read_text().split()
        return Cost(float(seconds), int(kilobytes) / 1024), done.stdout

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


def compare_programs(bench: Bench, names: list[str], rounds: int) -> dict[str, dict[str, Result]]:
    results = {}
    print(f"{'':20}{'':14}{'time':>9}{'memory':>10}{'build':>9}{'size':>10}  mlc -O2 is faster by")
    for source in sorted((HERE / "programs").glob("*.ml")):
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


def summarise(results: dict[str, dict[str, Result]]) -> dict[str, float]:
    figures = {}
    if ratios := speed_ratios(results, OCAML):
        rows = results.values()
        figures["speed beside ocamlopt, geometric mean"] = geometric_mean(ratios.values())
        figures["speed beside ocamlopt, worst"] = min(ratios.values())
        figures["memory as a share of twice ocamlopt's plus 16 MB, worst"] = max(
            row[MLC].run.megabytes / (2 * row[OCAML].run.megabytes + 16) for row in rows
        )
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only these programs, and no other measurement")
    parser.add_argument("--mlc", type=Path, default=HERE.parent / "target/release/mlc")
    parser.add_argument("--ocamlopt", default="ocamlopt", help="the reference compiler; left out if not found")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--out", type=Path, default=HERE.parent / "target/bench", help="for the JSON and the chart")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(str(options.mlc.resolve()), shutil.which(options.ocamlopt), Path(folder))
        results = compare_programs(bench, options.names, options.rounds)
        figures = summarise(results) | ({} if options.names else compare_builds(bench) | compare_pairs(bench))
    print("", *(f"{value:8.2f}  {name}" for name, value in figures.items()), sep="\n")
    programs = {name: {entry: asdict(result) for entry, result in row.items()} for name, row in results.items()}
    options.out.mkdir(parents=True, exist_ok=True)
    (options.out / "results.json").write_text(json.dumps({"figures": figures, "programs": programs}, indent=1))
    rival = OCAML if bench.ocamlopt else "mlc -O0"
    (options.out / "speed.svg").write_text(chart.svg(f"Speed of {MLC} beside {rival}", speed_ratios(results, rival)))


if __name__ == "__main__":
    main()
