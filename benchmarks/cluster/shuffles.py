"""Solves whose workers send each other parcels: lenses of pillars, and the bare exchange."""
import functools
import math
import os
import pathlib
import re
import shutil
import time

from coordinator import instant_node
from faults import resumes, stutter
from hosts import check, until

WAVELENGTH, PITCH = 0.94, 0.45

# The diameters in nm that delay the wave by 0, 1/20, 2/20 and so on of a period.
DIAMETERS = (190, 195, 195, 200, 205, 205, 210, 215, 220, 225, 235, 245, 260, 100, 130, 150, 165, 175, 180, 185)


@functools.cache
def lens(lab, width):
    """The options of a run on the lens of that many wavelengths."""
    folder = lab.folder / f"pillars-{width}"
    folder.mkdir()
    radius, focus = WAVELENGTH * width / 2, WAVELENGTH * width / 1.5
    sites = [PITCH * i for i in range(-int(radius / PITCH), int(radius / PITCH) + 1)]

    def diameter(x, y):
        return DIAMETERS[round(20 * (focus - math.hypot(x, y, focus)) / WAVELENGTH) % 20] / 1000

    with open(folder / "pillars.csv", "w") as table:
        table.write("x,y,size\n")
        table.writelines(
            f"{x:.2f},{y:.2f},{diameter(x, y)}\n" for x in sites for y in sites if math.hypot(x, y) <= radius)
    shutil.copy(pathlib.Path(__file__).with_name("pillars.toml"), folder)
    return {"case": folder / "pillars.toml", "width": width}


@functools.cache
def local(lab, width):
    return lab.run(**lens(lab, width)).ends()


def under_way(lab, count, width=100):
    """A run on new nodes, once they have done a third of its work."""
    third = local(lab, width).cpu_seconds / 3
    nodes = lab.cluster(count)
    run = lab.run_on(nodes, **lens(lab, width))
    until(lambda: sum(node.computed() for node in nodes) > third or run.status is not None, "the solve to get going")
    check(run.status is None, f"the run ended too soon:\n{run.text}")
    return run, nodes


def pillars_kill(lab):
    """kill -9 of one node of three, in the middle of a lens of pillars 100 wavelengths wide."""
    run, nodes = under_way(lab, 3)
    victim = nodes.pop()
    victim.kill()
    report = resumes(run, victim.address, nodes, victim.ended)
    lab.same(run, local(lab, 100))
    return f"same bytes; {report}"


def pillars_restart(lab):
    """kill -9 of its run after a checkpoint, then the same command."""
    run, nodes = under_way(lab, 2)
    while time.monotonic() < run.says("Using node") + 35:
        stutter(nodes)
    until(lambda: any(run.out.rglob("manifest")) or run.status is not None, "a checkpoint")
    check(run.status is None, "the run ended without a checkpoint")
    run.kill()
    size = sum(path.stat().st_size for path in (run.out / ".checkpoint").iterdir())
    again = lab.run_on(nodes, out=run.out, **lens(lab, 100))
    lab.same(again, local(lab, 100))
    check("Resuming" in again.text and "afresh" not in again.text, again.text)
    return f"same bytes, from a checkpoint of {size / 1e6:.0f} MB"


def pillars_join(lab):
    """A second node starts as that lens does."""
    reference, nodes = local(lab, 100), lab.cluster(1)
    run = lab.run_on(nodes, **lens(lab, 100))
    until(nodes[0].computed, "the solve to begin")
    late = lab.node("--seed", nodes[0].address)
    lab.same(run, reference)
    steps = {member["address"]: member["steps"] for member in lab.status(nodes[0].address)}
    check(steps[late.address], "the newcomer got no work")
    return f"same bytes; the newcomer took part in {steps[late.address]} of {steps[nodes[0].address]} steps"


def pillars_memory(lab):
    """That lens, which one node with a memory cap refuses, on four with that cap."""
    cap, reference = "384MiB", local(lab, 100)
    one = lab.run_on(lab.cluster(1, "--memory", cap), **lens(lab, 100)).ends(2)
    check("of memory" in one.text, one.text)
    lab.clear()
    nodes = lab.cluster(4, "--memory", cap)
    run = lab.run_on(nodes, **lens(lab, 100))
    lab.same(run, reference)
    check("Lost node" not in run.text, run.text)
    lab.clear()
    return (f"same bytes under caps of {cap}; peak resident memory {reference.peak_bytes >> 20} MiB locally, "
            f"{max(node.peak_bytes for node in nodes) >> 20} MiB on a node, {run.peak_bytes >> 20} MiB in the run")


def handling(lab, parcel):
    """The processor time of two nodes, each on its own core, for a byte that crosses in parcels of that size."""
    first, second = (["taskset", "-c", core] for core in sorted(os.sched_getaffinity(0))[:2])
    nodes = [instant_node(lab, "shuffles", "node", prefix=first)]
    nodes += [instant_node(lab, "shuffles", "node", nodes[0].address, prefix=second)]

    # The first round has the compiling.
    totals = []
    for _ in range(2):
        instant_node(lab, "shuffles", "run", 2, nodes[0].address, parcel).ends()
        totals.append((sum(node.processor_seconds() for node in nodes),
                       sum(member["bytes_sent"] for member in lab.status(nodes[0].address))))
    lab.clear()
    return (totals[1][0] - totals[0][0]) / (totals[1][1] - totals[0][1])


def exchange(lab):
    """Shuffles of 4,096 parcels that nothing is done with, within one node and between two. Times are medians."""
    reports = []
    for count in (1, 2):
        nodes = [instant_node(lab, "shuffles", "node")]
        nodes += [instant_node(lab, "shuffles", "node", nodes[0].address) for _ in range(count - 1)]
        run = instant_node(lab, "shuffles", "run", count, nodes[0].address).ends()
        for size, seconds in re.findall(r"Shuffled (\d+) in (\S+)", run.text):
            rate = f" ({int(size) / 2e6 / float(seconds):.0f} MB/s cross)" if count == 2 else ""
            reports.append(f"{int(size) / 2**20:g} MiB on {count}: {1e3 * float(seconds):.2f} ms{rate}")
        lab.clear()
    return "; ".join(reports)
