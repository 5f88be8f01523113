"""Speed and traffic. The timings need a quiet machine."""
import json
import os
import pathlib
import subprocess
import sys

from hosts import Process, check
from lab import ANGLES, EXACT


def one_and_two(lab, target, **options):
    """The run's own process shares the same cores. It is timed from the last node's welcome to its last line; the best of three counts."""
    cores = sorted(os.sched_getaffinity(0))[:2]
    check(len(cores) == 2, "it needs two cores")
    seconds = []
    for count in (1, 2):
        first = lab.node(prefix=["taskset", "-c", cores[0]])
        nodes = [first] + [lab.node("--seed", first.address, prefix=["taskset", "-c", core]) for core in cores[1:count]]
        runs = [lab.run_on(nodes, **options).ends() for _ in range(3)]
        seconds.append(min(run.lines[-1][0] - run.says("Using node", count) for run in runs))
        lab.clear()
    report = f"{seconds[0]:.1f} s on one node, {seconds[1]:.1f} s on two: {seconds[0] / seconds[1]:.2f} times (target {target})"
    report += f"; the run itself took {runs[-1].cpu_seconds:.1f} s of those cores"
    check(seconds[0] / seconds[1] >= target, report)
    return report


def solve(lab):
    """The exact field at 3,000,000 wavelengths (6 GiB), on one and on two nodes pinned to a core each."""
    return one_and_two(lab, 1.7, case=lab.variant(*EXACT), width=3000000)


def sweep(lab):
    """A sweep of 200 angles over the exact field of a lens of 3,000 wavelengths, likewise."""
    case = lab.variant(f"{EXACT[0]}\ntolerance = 1e-5", f'["exact"]\ntolerance = 1e-5\n{ANGLES % 200}')
    return one_and_two(lab, 1.8, verb="sweep", case=case, width=3000)


def traffic(lab):
    """Bytes to and from each of two nodes in the exact solve, and the run's own memory, at three apertures."""
    case, reports, sizes = lab.variant(*EXACT), [], []
    for width in (3000, 30000, 300000):
        nodes = lab.cluster(2)
        run = lab.run_on(nodes, case=case, width=width).ends()
        members = lab.status(nodes[0].address)
        iterations = json.loads((run.out / "summary.json").read_text())["iterations"]
        sizes.append(max(member["bytes_received"] + member["bytes_sent"] for member in members) / iterations)
        reports.append(f"{width:,} wavelengths: {sizes[-1] / 1000:.0f} kB an iteration ({iterations} iterations, {members[0]['steps']} steps), "
                       f"{run.peak_bytes >> 20} MiB in the run")
        lab.clear()
    check(max(sizes) < 2 * sizes[0], "; ".join(reports))
    return "; ".join(reports)


def series(lab):
    """Orders 0, 1 and exact of the lens, likewise."""
    return one_and_two(lab, 1.7)


def instant_node(lab):
    """A node that answers every point at once. Like any, it must be of the same commit as the command."""
    here = pathlib.Path(__file__).resolve().parent
    program = here.parents[1] / "artifacts/bin/InstantNode/release/MetaCluster.Benchmarks"
    subprocess.run(["dotnet", "build", here / "InstantNode", "-c", "Release", "-v", "q"], check=True, stdout=sys.stderr)
    lab.processes.append(Process([program]))
    return lab.processes[-1]


def overhead(lab):
    """The run's own processor time for each further point of a sweep, from reading its case to writing its rows."""
    nodes, counts, seconds = [instant_node(lab)], (20000, 80000), []
    for count in counts:
        case = lab.variant(f"{EXACT[0]}\ntolerance = 1e-5", f'["exact"]\ntolerance = 1e-2\n{ANGLES % count}')
        seconds.append(lab.run_on(nodes, case=case, verb="sweep", width=10).ends().cpu_seconds)
    each = 1000 * (seconds[1] - seconds[0]) / (counts[1] - counts[0])
    totals = ", ".join(f"{took:.1f} s for {count:,}" for took, count in zip(seconds, counts))
    report = f"{each:.2f} ms a point (target 0.3): {totals}"
    check(each < 0.3, report)
    return report
