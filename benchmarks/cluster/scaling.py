"""Speed and traffic. The timings need a quiet machine."""
import json
import os

from hosts import check
from lab import ANGLES, EXACT, LENS


def one_and_two(lab, target, **options):
    """A run is timed from the last node's welcome to its last line, and the best of three counts.

    It shares the two cores, so it has one to itself beside one node, and none beside two.
    """
    cores = sorted(os.sched_getaffinity(0))[:2]
    check(len(cores) == 2, "it needs two cores")
    seconds, first_run = [], None
    for count in (1, 2):
        first = lab.node(prefix=["taskset", "-c", cores[0]])
        nodes = [first, *lab.join(first, count - 1, prefix=["taskset", "-c", cores[1]])]
        runs = [lab.run_on(nodes, **options).ends() for _ in range(3)]
        first_run = first_run or runs[0]
        if options.get("verb") != "sweep":
            lab.same(runs[-1], first_run)
        seconds.append(min(run.lines[-1][0] - run.says("Using node", count) for run in runs))
        lab.clear()
    ratio = seconds[0] / seconds[1]
    report = (f"{seconds[0]:.1f} s on one node, {seconds[1]:.1f} s on two: {ratio:.2f} times (target {target}); "
              f"the run itself took {runs[-1].cpu_seconds:.1f} s of those cores, start-up included")
    check(ratio >= target, report)
    return report


def centimetre(lab):
    """The structure lens-1cm, on one and on two nodes pinned to a core each."""
    case = LENS.resolve().parents[1] / "cases" / "lens-1cm.toml"
    return one_and_two(lab, 1.8, case=case, width=False)


def solve(lab):
    """The exact field at 3,000,000 wavelengths (6 GiB), likewise."""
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
        reports.append(f"{width:,} wavelengths: {sizes[-1] / 1000:.0f} kB an iteration "
                       f"({iterations} iterations, {members[0]['steps']} steps), {run.peak_bytes >> 20} MiB in the run")
        lab.clear()
    check(max(sizes) < 2 * sizes[0], "; ".join(reports))
    return "; ".join(reports)


def series(lab):
    """Orders 0, 1 and exact of the lens, likewise."""
    return one_and_two(lab, 1.7)
