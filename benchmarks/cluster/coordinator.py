"""What the run's own process costs as a cluster grows. These are processor times, so a busy machine will do."""
import dataclasses
import functools
import math
import pathlib
import re
import signal
import statistics
import subprocess
import sys
import time

from hosts import Process, check
from lab import ANGLES, EXACT

COUNTS = (2, 8, 24)

# Enough that the nodes, and not the blocks, decide the number of branches.
BLOCKS = 256

PITCH = 0.4


@dataclasses.dataclass
class Cost:
    """The run's share of one solve, from the last node's welcome on. Bytes are both ways, over all nodes.

    Idle is the share of a core that it takes to stay in the cluster, which the seconds leave out.
    """
    nodes: int
    steps: int
    fewest_steps: int
    seconds: float
    bytes: float
    idle: float

    def __str__(self):
        milliseconds, kilobytes = 1e3 * self.seconds / self.steps, self.bytes / self.steps / 1e3
        return f"{self.nodes} nodes {milliseconds:.0f} ms and {kilobytes:,.0f} kB"


def ridge_lens(lab, wavelengths, blocks=None):
    """Lossless ridges on glass, whose widths follow a lens of numerical aperture 0.7."""
    path, focus = lab.folder / f"ridges-{next(lab.numbers)}.toml", wavelengths / 2
    centres = ((cell + 0.5) * PITCH - focus for cell in range(round(wavelengths / PITCH)))

    # Row by row, since the peak memory that Linux gives for a child is at least that of this process.
    with open(path.with_suffix(".csv"), "w") as table:
        table.write("x,size\n")
        table.writelines(f"{x:.1f},{0.08 + 0.2 * (-math.hypot(x, focus) % 1):.4f}\n" for x in centres)
    path.write_text(f"""wavelength = 1
parameters = {{ D = {wavelengths} }}
structure = {{ below = 1.46, layer = [{{ thickness = 1.2, ridge_index = 2.4, ridges = "{path.stem}.csv" }}] }}
source = {{ from = "below" }}
solver = {{ tolerance = 1e-3{f", blocks = {blocks}" if blocks else ""} }}
observe = {{ points = [[0, "D/2 + 1.2"], [0.5, "D/2 + 1.2"], ["0.3*D", 4], [0, -10]] }}
output = {{ plots = false, report = false, mask = false }}
""")
    return path


def idle_share(lab, nodes):
    """That of a run which waits for one node more, in the calmest of four spells."""
    run, spell, shares = lab.run("--seed", nodes[0].address, "--min-nodes", len(nodes) + 1), 2, []
    run.says("Using node", len(nodes))
    for _ in range(4):
        before = run.processor_seconds()
        time.sleep(spell)
        shares.append((run.processor_seconds() - before) / spell)
    run.signal(signal.SIGTERM)
    run.reader.join()
    return min(shares)


def cost(lab, nodes, idle, case, width):
    """A run on those nodes, and its cost."""
    before = {member["address"]: member for member in lab.status(nodes[0].address)}
    run = lab.run_on(nodes, case=case, width=width)
    welcomed, starting = run.says("Using node", len(nodes)), run.processor_seconds()
    check(not run.ends().times("Lost node"), f"a node was lost among {len(nodes)}")
    members = lab.status(nodes[0].address)

    def growth(key):
        return [member[key] - before[member["address"]][key] for member in members]

    check(min(growth("steps")) > 0, f"one of {len(nodes)} nodes had no work")
    seconds = run.cpu_seconds - starting - idle * (run.ended - welcomed)
    moved = sum(growth("bytes_received") + growth("bytes_sent"))
    return run, Cost(len(nodes), max(growth("steps")), min(growth("steps")), seconds, moved, idle)


def crowded(lab, breadth, case, width):
    """The cost on two nodes that get the branches of so many, since one has that many threads but one."""
    first = lab.cluster(1, threads=breadth - 1)
    nodes = first + lab.join(first[0], 1)
    _, found = cost(lab, nodes, idle_share(lab, nodes), case, width)
    lab.clear()
    return found


def reading(lab, cases):
    """For a byte of a table that a node reads: the processor time of the run, and of the node.

    The cases have a small table and a large one. Each is refused for its memory once it has been read.
    """
    nodes, found = lab.cluster(1, "--memory", "2GiB"), []
    for case in cases:
        trials = []
        for _ in range(3):
            before, run = nodes[0].processor_seconds(), lab.run_on(nodes, case=case, width=False).ends(2)
            check("of memory" in run.text, run.text)
            trials.append((run.cpu_seconds, nodes[0].processor_seconds() - before))
        table = pathlib.Path(case).with_suffix(".csv")
        found.append((table.stat().st_size, *map(min, zip(*trials))))
    lab.clear()
    size, run, node = (large - small for small, large in zip(*found))
    return run / size, node / size


@functools.cache
def costs(lab):
    """For a structure and for a sheet, the cost on each number of nodes."""
    sheet = lab.variant(EXACT[0], f"{EXACT[1]}\nblocks = {BLOCKS}")
    cases = {"structure": (ridge_lens(lab, 6000, BLOCKS), 6000), "sheet": (sheet, 50000)}
    found, first, nodes = {kind: [] for kind in cases}, {}, lab.cluster(1)
    for count in COUNTS:
        while len(nodes) < count:
            # Many at once would starve each other's heartbeats on a small machine.
            nodes += lab.join(nodes[0], min(2, count - len(nodes)))
        idle = idle_share(lab, nodes)
        for kind, (case, width) in cases.items():
            run, own = cost(lab, nodes, idle, case, width)
            lab.same(run, first.setdefault(kind, run))
            found[kind].append(own)
    lab.clear()
    return found


def steps(lab):
    """The run's processor time and bytes a step on 2, 8 and 24 nodes (5 GiB), with the same digits on each."""
    reports = [f"a {kind}, {found[-1].steps} steps, each: {', '.join(map(str, found))}"
               for kind, found in costs(lab).items()]
    return "; ".join(reports) + "; idle: " + ", ".join(f"{cost.idle:.1%}" for cost in costs(lab)["sheet"])


@functools.cache
def exchange_seconds(lab):
    """What a message and its answer cost the run: all that it takes for bare steps, by step and node.

    What the steps of a solve carry is counted with its branches.
    """
    nodes, count = [instant_node(lab, "shuffles", "node")], 300
    while len(nodes) < COUNTS[1]:
        nodes.append(instant_node(lab, "shuffles", "node", nodes[0].address))
        nodes[-1].says(" a cluster")

    # The tool is compiled ahead of time, and this program by its first step.
    runs = [instant_node(lab, "shuffles", "steps", len(nodes), nodes[0].address, count,
                         environment={"DOTNET_TieredCompilation": "0"}).ends() for _ in range(3)]
    lab.clear()
    return statistics.median(float(re.search(r"Stepped in (\S+)", run.text)[1]) for run in runs) / count / len(nodes)


@functools.cache
def instant_program():
    here = pathlib.Path(__file__).resolve().parent
    subprocess.run(["dotnet", "build", here / "InstantNode", "-c", "Release", "-v", "q", "-p:RunAnalyzers=false"],
                   check=True, stdout=sys.stderr)
    return here.parents[1] / "artifacts/bin/InstantNode/release/MetaCluster.Benchmarks"


def instant_node(lab, *arguments, prefix=(), environment=None):
    """A node that answers at once. Like any, it must be of the same commit as the command."""
    lab.processes.append(Process([*prefix, instant_program(), *arguments], environment))
    return lab.processes[-1]


@functools.cache
def point_seconds(lab):
    nodes, counts, seconds = [instant_node(lab)], (20000, 80000), []
    for count in counts:
        case = lab.variant(f"{EXACT[0]}\ntolerance = 1e-5", f'["exact"]\ntolerance = 1e-2\n{ANGLES % count}')
        seconds.append(lab.run_on(nodes, case=case, verb="sweep", width=10).ends().cpu_seconds)
    lab.clear()
    return (seconds[1] - seconds[0]) / (counts[1] - counts[0])


def overhead(lab):
    """The run's processor time for each further point of a sweep, from reading its case to writing its rows."""
    report = f"{1e3 * point_seconds(lab):.2f} ms a point (target 0.3)"
    check(point_seconds(lab) < 0.3e-3, report)
    return report
