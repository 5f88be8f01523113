"""A model of clusters far larger than any that has been run, from the costs that coordinator.py measures."""
import math

from coordinator import BLOCKS, COUNTS, PITCH, RIDGE_BYTES, costs, point_seconds, ridge_lens
from hosts import check

# Assumed: the cores of a node, and the bytes a second of the run's network card, at 10 Gbit/s.
CORES, BANDWIDTH = 16, 1.25e9
TARGET = 0.8


def branches(nodes):
    """As BlockRange.BranchesFor."""
    count = 2 ** math.ceil(math.log2(max(8, 4 * nodes)))
    while math.ceil(count / nodes) > 1.1 * count / nodes:
        count *= 2
    return count


def seconds_a_wavelength(lab, verb, widths, *options):
    narrow, broad = (lab.start(verb, ridge_lens(lab, width), *options).ends().cpu_seconds for width in widths)
    return (broad - narrow) / (widths[1] - widths[0])


def wide(lab):
    """A model: the efficiency of a structure of ten million wavelengths on 100 nodes."""
    wavelengths, nodes = 1e7, 100
    few, most = costs(lab)["structure"][0], costs(lab)["structure"][-1]
    assert branches(COUNTS[-1]) <= BLOCKS

    # All growth is put down to the branches, of which a node has about as many in the model as in the largest measure.
    further = (branches(nodes) - branches(few.nodes)) / (branches(most.nodes) - branches(few.nodes))
    stepping = few.seconds + further * (most.seconds - few.seconds + (most.bytes - few.bytes) / BANDWIDTH)
    work = wavelengths * seconds_a_wavelength(lab, "run", (2000, 20000), "--out", lab.folder / "wide", "--workers", 1)
    busiest = math.ceil(branches(nodes) / nodes) / branches(nodes)
    reading = wavelengths * seconds_a_wavelength(lab, "check", (2000, 400000))
    sending = nodes * RIDGE_BYTES * wavelengths / PITCH / BANDWIDTH

    def efficiency(cores, serial):
        return work / (nodes * cores) / (busiest * work / cores + serial)

    whole = stepping + reading + sending
    report = (f"a model: {work:,.0f} s of a core, and in the run {stepping:.1f} s of steps, {reading:.0f} s to read "
              f"the ridges and {sending:.0f} s to send them. Nodes of {CORES} cores: {efficiency(CORES, stepping):.0%} "
              f"in the steps, {efficiency(CORES, whole):.0%} in all (target {TARGET:.0%}). "
              f"Of one core: {efficiency(1, stepping):.0%} and {efficiency(1, whole):.0%}")
    check(efficiency(CORES, whole) >= TARGET, report)
    return report


def many(lab):
    """A model: the efficiency of a sweep of points of 10 s on 1,000 nodes."""
    nodes, seconds = 1000, 10
    few, most = costs(lab)["sheet"][0], costs(lab)["sheet"][-1]

    # A message and its answer cost no more than a further node's share of a step, which also carries its branches.
    exchange = max(0, most.seconds - few.seconds) / (most.nodes - few.nodes) / most.steps

    # Each link has one of those every second. So has each batch, which holds a point for every two threads at least.
    rate = max(0, 1 - most.idle - nodes * exchange) / (point_seconds(lab) + exchange / (CORES / 2))
    efficiency = min(1, rate * seconds / (nodes * CORES))
    report = (f"a model: {1e3 * exchange:.2f} ms a message and its answer, so one core of the run serves {rate:,.0f} "
              f"points a second of the {nodes * CORES / seconds:,.0f} that nodes of {CORES} cores need: "
              f"{efficiency:.0%} (target {TARGET:.0%})")
    check(efficiency >= TARGET, report)
    return report
