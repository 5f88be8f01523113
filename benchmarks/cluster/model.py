"""A model of clusters far larger than any that has been run, from the costs that coordinator.py measures."""
import math

from coordinator import PITCH, costs, crowded, exchange_seconds, point_seconds, reading, ridge_lens
from hosts import check

# Assumed: the cores of a node, and the bytes a second of a network card, at 10 Gbit/s.
CORES, BANDWIDTH = 16, 1.25e9
WIDE_TARGET, SWEEP_TARGET = 0.7, 0.8

# The levels that the lens takes. The nodes fetch their pages of the table as they go, and keep so many for each core.
LEVELS, PAGE_BYTES, PAGES_KEPT = 2, 128 << 10, 4

# Besides its steps, a node is asked for memory, told of two jobs, and given branches and routes on each level.
OTHER_EXCHANGES = 8


def branches(nodes):
    """As BlockRange.BranchesFor."""
    count = 2 ** math.ceil(math.log2(max(8, 4 * nodes)))
    while math.ceil(count / nodes) > (1.1 if count < 256 else 1.05) * count / nodes:
        count *= 2
    return count


def a_wavelength(widths, seconds):
    narrow, broad = map(seconds, widths)
    return (broad - narrow) / (widths[1] - widths[0])


def wide(lab):
    """A model: the efficiency of a structure of ten million wavelengths on 100 nodes."""
    wavelengths, nodes, count = 1e7, 100, branches(100)
    small, large = (2000, 20000), (400000, 3200000)
    cases = {width: ridge_lens(lab, width) for width in {*small, *large}}
    work = wavelengths * a_wavelength(small, lambda width: lab.run(
        "--workers", 1, case=cases[width], width=width).ends().cpu_seconds)

    # A wider lens has one more digit in each row.
    size = wavelengths * (cases[large[1]].with_suffix(".csv").stat().st_size / large[1] + 1 / PITCH)
    lending, parsing = (size * seconds for seconds in reading(lab, [cases[width] for width in large]))
    two = crowded(lab, nodes, ridge_lens(lab, 32000, count), 32000)
    stepping = two.seconds + (nodes - 2) * (two.fewest_steps + OTHER_EXCHANGES) * exchange_seconds(lab)
    busiest = math.ceil(count / nodes) / count

    def table(cores):
        """Pages are on the wire while others are read. On a level, a thread waits for half of all first pages."""
        fetches = 1 if busiest * (size / PAGE_BYTES + count) <= PAGES_KEPT * cores else LEVELS
        return max(lending, size / BANDWIDTH) + fetches * min(count, nodes * cores) * PAGE_BYTES / 2 / BANDWIDTH

    def efficiency(cores):
        return work / (nodes * cores) / (busiest * (work + parsing) / cores + table(cores) + stepping)

    shares = ", ".join(f"{efficiency(cores):.1%} on nodes of {cores} cores" for cores in (1, 4, CORES))
    report = (f"a model: {work:,.0f} s of a core, and {parsing:.1f} s to take the inventory of {size / 1e6:.0f} MB. "
              f"The run takes {lending:.2f} s to read and lend that, and the nodes wait {table(CORES):.2f} s. Its "
              f"{two.steps} steps take {two.seconds:.2f} s on two nodes, and {stepping:.2f} s on all, "
              f"at {1e3 * exchange_seconds(lab):.2f} ms a message and its answer. "
              f"That is {shares} (target {WIDE_TARGET:.0%})")
    check(efficiency(CORES) >= WIDE_TARGET, report)
    return report


def many(lab):
    """A model: the efficiency of a sweep of points of 10 s on 1,000 nodes."""
    nodes, seconds = 1000, 10
    exchange, idle = exchange_seconds(lab), costs(lab)["sheet"][-1].idle

    # Each link has one of those every second. So has each batch, which holds a point for every two threads at least.
    rate = max(0, 1 - idle - nodes * exchange) / (point_seconds(lab) + exchange / (CORES / 2))
    efficiency = min(1, rate * seconds / (nodes * CORES))
    report = (f"a model: {1e3 * exchange:.2f} ms a message and its answer, so one core of the run serves {rate:,.0f} "
              f"points a second of the {nodes * CORES / seconds:,.0f} that nodes of {CORES} cores need: "
              f"{efficiency:.0%} (target {SWEEP_TARGET:.0%})")
    check(efficiency >= SWEEP_TARGET, report)
    return report
