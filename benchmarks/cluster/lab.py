"""What the scenarios share: the command, a scratch folder, and the processes that must be ended."""
import functools
import itertools
import json
import os
import pathlib

from hosts import Process, check, until

LENS = pathlib.Path(__file__).with_name("lens.toml")
EXACT = ('[0, 1, "exact"]', '["exact"]')
ANGLES = "[sweep]\nangle = { from = 0, to = 10, count = %d }"


class Lab:
    def __init__(self, command, folder, width):
        self.command, self.folder, self.width = command, folder, width
        self.processes, self.numbers, self.cores = [], itertools.count(), len(os.sched_getaffinity(0))

    def start(self, *arguments, prefix=(), environment=None):
        self.processes.append(Process([*prefix, *self.command, *arguments], environment))
        return self.processes[-1]

    def node(self, *arguments, listen="127.0.0.1:0", threads=1, **options):
        return self.start("node", "--listen", listen, "--workers", threads, *arguments, **options)

    def cluster(self, count, *arguments, **options):
        first = self.node(*arguments, **options)
        first.says(" a cluster")
        return [first, *self.join(first, count - 1, *arguments, **options)]

    def join(self, seed, count, *arguments, **options):
        nodes = [self.node("--seed", seed.address, *arguments, **options) for _ in range(count)]
        for node in nodes:
            node.says(" a cluster")
        return nodes

    def run(self, *arguments, case=LENS, width=None, out=None, verb="run", **options):
        """A width of False is for a case that has no parameter D."""
        sized = [] if width is False else ["--set", f"D={width or self.width}"]
        out = out or self.folder / f"out-{next(self.numbers)}"
        process = self.start(verb, case, "--out", out, *sized, *arguments, **options)
        process.out = out
        return process

    def run_on(self, nodes, *arguments, **options):
        return self.run("--seed", nodes[0].address, "--min-nodes", len(nodes), *arguments, **options)

    def variant(self, old, new):
        path = self.folder / f"case-{next(self.numbers)}.toml"
        path.write_text(LENS.read_text().replace(old, new))
        return path

    def status(self, seed, *arguments, **options):
        process = self.start("status", "--seed", seed, "--json", "--wait", 60, *arguments, **options).ends()
        return [member for member in json.loads(process.text)["members"] if member["role"] == "node"]

    @functools.cached_property
    def local(self):
        return self.run().ends()

    def midway(self, nodes):
        """Waits until the nodes have done a fifth of the solve."""
        until(lambda: sum(node.computed() for node in nodes) > self.local.cpu_seconds / 5, "the solve to get going")

    def same(self, run, local=None):
        check((run.ends().out / "points.csv").read_bytes() == ((local or self.local).out / "points.csv").read_bytes(),
              "points.csv differs from the local run's")

    def clear(self):
        while self.processes:
            self.processes.pop().kill()
