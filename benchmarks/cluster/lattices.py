"""A lens of pillars on hosts in network namespaces: two nodes against one, and a model of a hundred. Needs root."""
import dataclasses
import functools
import math
import os

from coordinator import crowded, exchange_seconds, reading
from hosts import Network, check
from lab import EXACT
from model import BANDWIDTH, CORES, branches
from shuffles import PITCH, WAVELENGTH, lens

# In wavelengths: the lenses to which the model is fitted, and the one on which it is checked.
FITTED, CHECKED = (171, 296), 400

# Those whose tables are only read: a million pillars, and eight.
READ = (540, 1530)

# That much longer is a row of the widest lens.
MORE_DIGITS = 2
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


def busiest(pillars, nodes):
    """The share of the bands of rows that the fullest node has, as LensPlacement and BlockRange.Cut deal them."""
    bands = bands_in(pillars)
    blocks = math.ceil(bands / math.ceil(bands / max(24, 8 * (pillars // 16384 // 8))))
    return math.ceil(blocks / nodes) / blocks, min(blocks, branches(nodes))


@dataclasses.dataclass
class Model:
    """The costs of the lenses of FITTED and READ. That of the nodes has a fixed part, and one for each pillar."""
    own: float
    table: tuple
    work: tuple
    shuffled: float
    handling: float
    steps: int
    step: float

    @staticmethod
    def fitted(lab):
        (few, many), (small, large) = map(pillars_in, FITTED), (solve(lab, width, 1) for width in FITTED)

        def line(first, second):
            slope = (second - first) / (many - few)
            return max(0, first - slope * few), slope

        # Half of all parcels cross between two nodes. All else that the second node adds is put down to them.
        two, work = solve(lab, FITTED[1], 2), line(small.nodes, large.nodes)
        cases = [lens(lab, width)["case"] for width in READ]
        row = cases[1].with_suffix(".csv").stat().st_size / pillars_in(READ[1]) + MORE_DIGITS

        # What the branches and the nodes of the large cluster add to a step.
        sheet = lab.variant(EXACT[0], f"{EXACT[1]}\nblocks = {bands_in(PILLARS)}")
        few_branches, many_branches = (crowded(lab, breadth, sheet, 100000) for breadth in (2, NODES))
        step = max(0, many_branches.seconds - few_branches.seconds) / many_branches.steps
        return Model(small.own, (row, row * reading(lab, cases)[0]), work, 2 * two.bytes / many,
                     max(0, two.nodes - large.nodes - work[0]) / two.bytes, two.steps,
                     step + (NODES - 2) * exchange_seconds(lab))

    def parts(self, pillars, nodes, cores):
        """Seconds: of the fullest node, of parcels that it cannot hide, of all steps' latency, and of the run."""
        share, held = busiest(pillars, nodes)
        crossing = share * pillars * self.shuffled * (1 - 1 / nodes)
        computing = self.work[0] + (share * pillars * self.work[1] + crossing * self.handling) / cores

        # Parcels leave as each branch ends, so those of the last ones are on the wire with nothing to hide them.
        wire = crossing / BANDWIDTH
        waiting = max(wire - computing, 0) + min(wire, computing) * min(1, cores * nodes / held)

        # The table goes out twice: for the inventory, and for the solve.
        row, lending = self.table
        latency = self.steps * self.step if nodes == NODES else 0
        return computing, waiting, latency, self.own + 2 * pillars * (lending + row / BANDWIDTH)


def hundred(lab):
    """A model: the efficiency of 100 million pillars on 100 nodes, checked on the lens of `pillars`."""
    model, checks, misses = Model.fitted(lab), [], []
    for count in (1, 2):
        # The namespaces' wire is the nodes' own processor time, and the run's time includes its steps.
        computing, _, _, own = model.parts(pillars_in(CHECKED), count, 1)
        seconds = solve(lab, CHECKED, count).seconds
        checks.append(f"{computing + own:.1f} s for {seconds:.1f} s measured on {count}")
        misses.append(abs((computing + own) / seconds - 1))

    def efficiency(cores):
        return PILLARS * model.work[1] / (NODES * cores) / sum(model.parts(PILLARS, NODES, cores))

    shares = ", ".join(f"{efficiency(cores):.0%} on nodes of {cores} cores" for cores in (1, 4, CORES))
    report = (f"a model: a pillar takes {1e6 * model.work[1]:.0f} µs of a node, {1e6 * model.table[1]:.2f} µs of the run "
              f"and {model.shuffled / 1e3:.0f} kB of parcels, at {1e9 * model.handling:.2f} s a GB. It gives "
              f"{' and '.join(checks)}. On {NODES} nodes of one core, "
              + "{:.0f} s of work, {:.0f} s of wire, {:.0f} s of latency and {:.0f} s of the run. ".format(
                  *model.parts(PILLARS, NODES, 1))
              + f"That is {shares} (target {TARGET:.0%})")
    check(max(misses) <= SLACK and efficiency(1) >= TARGET, report)
    return report
