"""A lens of pillars on hosts in network namespaces: two nodes against one, and a model of a hundred. Needs root."""
import collections
import dataclasses
import functools
import itertools
import math
import os
import re

from coordinator import crowded, exchange_seconds, instant_node, reading
from hosts import Network, check
from lab import EXACT
from model import BANDWIDTH, CORES
from shuffles import PITCH, WAVELENGTH, handling, lens

# In wavelengths: the lenses to which the model is fitted, and the one on which it is checked.
FITTED, CHECKED = (171, 296), 400

# Those whose tables are only read: a million pillars, and eight.
READ = (540, 1530)

# That much longer is a row of the widest lens.
MORE_DIGITS = 2

# A typical parcel of that lens: two tiles of 8 × 8 packed numbers, in 40 lines.
PARCEL_BYTES = 2 * 64 * 4 * 40
NODES, PILLARS, TARGET = 100, 1e8, 0.7

# How far the model may miss a measured time.
SLACK = 0.15


@dataclasses.dataclass
class Solve:
    """One whole run: its wall time, its own processor time and that of all nodes, and the bytes that nodes sent."""
    seconds: float
    own: float
    nodes: float
    bytes: float
    steps: int
    points: bytes


def pillars_in(width):
    return math.pi * (width * WAVELENGTH / PITCH / 2) ** 2


@functools.cache
def solve(lab, width, count):
    """On new nodes, which have kept nothing from another solve. Each has one core, and the run shares both."""
    cores, options, seed = sorted(os.sched_getaffinity(0))[:2], lens(lab, width), f"{Network.address(0)}:7400"
    check(len(cores) == 2, "it needs two cores")
    with Network(3) as network:
        def on(host, *own):
            return [*network.on(host), "taskset", "-c", ",".join(map(str, own))]

        try:
            nodes = [lab.node("--insecure", "--seed", seed, listen=f"{network.address(host)}:7400",
                              prefix=on(host, cores[host])) for host in range(count)]
            for node in nodes:
                node.says(" a cluster")
            before = sum(node.processor_seconds() for node in nodes)
            run = lab.run_on(nodes, "--insecure", prefix=on(2, *cores), **options).ends()
            work = sum(node.processor_seconds() for node in nodes) - before
            members = lab.status(seed, "--insecure", prefix=network.on(2))
        finally:
            lab.clear()
    check("Lost node" not in run.text, run.text)
    return Solve(run.ended - run.started, run.cpu_seconds, work, sum(member["bytes_sent"] for member in members),
                 members[0]["steps"], (run.out / "points.csv").read_bytes())


def pillars(lab):
    """A lens of 548,000 pillars (10 GiB) on one node of one core, and on two."""
    one, two = solve(lab, CHECKED, 1), solve(lab, CHECKED, 2)
    check(one.points == two.points, "points.csv differs between one node and two")
    report = (f"{one.seconds:.1f} s on one node, {two.seconds:.1f} s on two: {one.seconds / two.seconds:.2f} times "
              f"(target 1.7); the nodes took {one.nodes:.1f} s and {two.nodes:.1f} s, the run {two.own:.1f} s, "
              f"and {two.bytes / 1e9:.1f} GB crossed")
    check(one.seconds >= 1.7 * two.seconds, report)
    return report


def bands_in(pillars):
    return math.ceil(math.sqrt(pillars / math.pi) / 8)


def usual_blocks(pillars):
    """As RowBands.Blocks."""
    bands = bands_in(pillars)
    fewest = math.ceil(bands / math.ceil(bands / max(24, 8 * (pillars // 16384 // 8))))
    return min(bands, 4 * math.ceil(fewest / 4))


def busiest(pillars, nodes, blocks):
    """The share of the work that the fullest node has. Each block is a branch, and they are dealt back and forth.

    Every step waits for the node with most bands of eight lines. A product transforms half as many rows as columns, so
    the rows have at most a third of the work. The rest goes with the columns, or with the rows of offsets.
    """
    def fullest(lines):
        bands = math.ceil(lines / 8)
        turns = (divmod(band % blocks, nodes) for band in range(bands))
        return max(collections.Counter(nodes - 1 - at if turn % 2 else at for turn, at in turns).values()) / bands

    side = math.ceil(2 * math.sqrt(pillars / math.pi))
    length = next(n for n in itertools.count(2 * side - 1) if 30 ** 20 % n == 0)
    rest = max(fullest(length // 2 + 1), fullest(side))
    return rest + max(0, fullest(side / 2) - rest) / 3


def tabulating(lab, pillars):
    """The seconds in which each node makes the table of the coupling, out to the diagonal of the lens's grid."""
    farthest = 2 * math.pi * PITCH / WAVELENGTH * math.sqrt(8 * pillars / math.pi)
    runs = (instant_node(lab, "coupling", lens(lab, 20)["case"], farthest).ends() for _ in range(2))
    return min(float(re.search(r"Tabulated \d+ in (\S+)", run.text)[1]) for run in runs)


@dataclasses.dataclass
class Model:
    """The run's fixed cost and that for each byte of the table; the nodes' fixed cost and that for each pillar."""
    own: float
    lending: float
    row: float
    work: tuple
    shuffled: float
    handling: float

    @staticmethod
    def fitted(lab):
        (few, many), (small, large) = map(pillars_in, FITTED), (solve(lab, width, 1) for width in FITTED)
        slope = (large.nodes - small.nodes) / (many - few)
        cases = [lens(lab, width)["case"] for width in READ]
        row = cases[1].with_suffix(".csv").stat().st_size / pillars_in(READ[1]) + MORE_DIGITS

        # Half of all parcels cross between two nodes.
        two = solve(lab, FITTED[0], 2)
        return Model(small.own, reading(lab, cases)[0], row, (max(0, small.nodes - slope * few), slope),
                     2 * two.bytes / few, handling(lab, PARCEL_BYTES))

    def parts(self, pillars, nodes, cores, blocks=None):
        """Seconds: of the fullest node, of parcels that it cannot hide, and of the run, but for its steps."""
        held = blocks or usual_blocks(pillars)
        share = busiest(pillars, nodes, held)
        crossing = share * pillars * self.shuffled * (1 - 1 / nodes)
        computing = self.work[0] + (share * pillars * self.work[1] + crossing * self.handling) / cores

        # Parcels leave as each branch ends, so those of the last ones are on the wire with nothing to hide them.
        wire = crossing / BANDWIDTH
        waiting = max(wire - computing, 0) + min(wire, computing) * min(1, cores * nodes / held)

        # The table goes out twice: for the inventory, while it is read, and for the solve.
        return computing, waiting, self.own + pillars * self.row * (max(self.lending, 1 / BANDWIDTH) + 1 / BANDWIDTH)


def latency(lab):
    """What the branches and the nodes of the large cluster add to a step.

    Nodes start one after another, and so end. The run takes their answers while the last still computes, so only
    sending, which is half of an exchange, holds the step up.
    """
    sheet = lab.variant(EXACT[0], f"{EXACT[1]}\nblocks = {bands_in(PILLARS)}")
    few, many = (crowded(lab, breadth, sheet, 100000) for breadth in (2, NODES))
    return max(0, many.seconds - few.seconds) / many.steps + (NODES - 2) * exchange_seconds(lab) / 2


def hundred(lab):
    """A model: the efficiency of 100 million pillars on 100 nodes, checked on the lens of `pillars`."""
    model, checks, misses = Model.fitted(lab), [], []
    for count in (1, 2):
        # The namespaces' wire is the nodes' own processor time, and the run's time includes its steps.
        computing, _, own = model.parts(pillars_in(CHECKED), count, 1)
        seconds = solve(lab, CHECKED, count).seconds
        checks.append(f"{computing + own:.1f} s for {seconds:.1f} s measured on {count}")
        misses.append(abs((computing + own) / seconds - 1))

    steps, table = solve(lab, CHECKED, 2).steps * latency(lab), tabulating(lab, PILLARS)

    def efficiency(cores, blocks=None):
        seconds = sum(model.parts(PILLARS, NODES, cores, blocks)) + steps + table / cores
        return PILLARS * model.work[1] / (NODES * cores) / seconds

    even = usual_blocks(PILLARS) // NODES * NODES
    shares = ", ".join(f"{efficiency(cores):.1%} on nodes of {cores} cores" for cores in (1, 4, CORES))
    shares += f"; {efficiency(1, even):.1%} on one core with blocks = {even}"
    report = (f"a model: a pillar takes {1e6 * model.work[1]:.0f} µs of a node, "
              f"{1e6 * model.row * model.lending:.2f} µs of the run and {model.shuffled / 1e3:.0f} kB of parcels, at "
              f"{1e9 * model.handling:.2f} s a GB. It gives {' and '.join(checks)}. On {NODES} nodes of one core, "
              + "{:.0f} s of work, {:.0f} s of wire and {:.0f} s of the run, ".format(*model.parts(PILLARS, NODES, 1))
              + f"{steps:.0f} s of latency and {table:.0f} s for the coupling's table. "
              + f"That is {shares} (target {TARGET:.0%})")
    check(max(misses) <= SLACK and efficiency(1, even) >= TARGET, report)
    return report
