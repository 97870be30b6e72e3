"""Times the programs of parallel/ by the clock, beside ocamlopt, on two domains and on one."""

import shutil
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from run import HERE, MLC, OCAML, Bench, common_options


def best_times(bench: Bench, source: Path, rounds: int) -> dict[tuple[str, int], float]:
    """By compiler and number of domains. A program that reads no argument always has two."""
    binaries = {name: f"./contender{at}" for at, name in enumerate((MLC, OCAML)) if name in bench.compilers}
    for name, binary in binaries.items():
        bench.build(bench.compilers[name], source, binary)
    counts = (2, 1) if "Sys.argv" in source.read_text() else (2,)
    times: dict[tuple[str, int], float] = {}
    for _ in range(rounds):
        for name, binary in binaries.items():
            for count in counts:
                cost, output = bench.measure([binary, str(count)])
                if output != source.with_suffix(".out").read_bytes():
                    sys.exit(f"{source.name} gives the wrong output with {name}")
                times[name, count] = min(cost.seconds, times.get((name, count), cost.seconds))
    return times


def main() -> None:
    options = common_options(__doc__, "only these programs").parse_args()
    ratios = []
    print(f"{'':16}{'':14}{'two domains':>12}{'one':>10}{'two / one':>11}  mlc -O2 is faster by")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(str(options.mlc.resolve()), shutil.which(options.ocamlopt), Path(folder))
        for source in sorted((HERE / "parallel").glob("*.ml")):
            if options.names and source.stem not in options.names:
                continue
            times = best_times(bench, source, options.rounds)
            for name in (name for name, count in times if count == 2):
                two, one = times[name, 2], times.get((name, 1))
                line = f"{source.stem if name == MLC else '':16}{name:14}{two:10.3f} s"
                line += f"{one:8.3f} s{two / one:11.2f}" if one else " " * 21
                if name == OCAML:
                    ratios.append(two / times[MLC, 2])
                    line += f"{ratios[-1]:8.2f}"
                print(line, flush=True)
    if ratios:
        print(f"\n{geometric_mean(ratios):8.2f}  speed beside ocamlopt on two domains, geometric mean")


if __name__ == "__main__":
    main()
