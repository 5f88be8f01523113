"""Finds the innermost loops of the JIT's Arm64 listing, and the calls in them."""
import dataclasses
import re

METHOD = re.compile(r"; Assembly listing for method (\S+?):(\S+?)[\[(][^\n]* \(([^()\n]*)\)\n(.*?); Total bytes", re.S)
LABEL = re.compile(r"G_M\d+_IG\d+")
ENDS = ("b", "br", "ret", "brk")


@dataclasses.dataclass
class Method:
    name: str
    parameters: int
    blocks: dict

    def successors(self):
        labels, found = list(self.blocks), {}
        for label, following in zip(labels, [*labels[1:], None]):
            code = self.blocks[label]
            found[label] = {target for line in code if not line.startswith("adr") for target in LABEL.findall(line)}
            last = code[-1].split()[0] if code else ""
            if last == "br" and any(line.startswith("adr") for line in code):
                found[label] |= set(labels[labels.index(label) + 1:])  # A jump table's cases follow it.
            elif following and last not in ENDS:
                found[label].add(following)
        return found

    def loops(self):
        graph = self.successors()
        return list(innermost(graph, set(graph)))

    def hot(self):
        """The instructions of each innermost loop. A method without one is the body of its caller's loop."""
        graph = self.successors()
        returns = {label for label, code in self.blocks.items() if code and code[-1].split()[0] in ("ret", "br")}
        body = {label for label in graph if ({label} | reached(graph, label, set(graph))) & returns}
        return [[line for label, code in self.blocks.items() if label in loop for line in code]
                for loop in self.loops() or [body]]


def reached(graph, start, within):
    seen, waiting = set(), [start]
    while waiting:
        new = graph[waiting.pop()] & within - seen
        seen |= new
        waiting += new
    return seen


def innermost(graph, within):
    """A loop is a set of blocks that all reach each other. Those inside it remain when its entry is taken out."""
    reach, done = {label: reached(graph, label, within) for label in within}, set()
    for label in sorted(within):
        if label in reach[label] and label not in done:
            loop = {other for other in reach[label] if label in reach[other]}
            done |= loop
            entry = min({target for other in set(graph) - loop for target in graph[other] & loop} or loop)
            yield from list(innermost(graph, loop - {entry})) or [loop]


def calls(code):
    return sum(line.split()[0] in ("bl", "blr") for line in code)


def arithmetic(code):
    return sum(line.startswith(("fadd", "fsub", "fmul", "fml", "fmadd", "fmsub", "fnm", "fdiv")) for line in code)


def methods(listing):
    """The optimised methods, but for any whose listing another thread's broke into."""
    for match in METHOD.finditer(listing):
        if ("FullOpts" in match[3] or match[3].startswith("Tier1")) and "; Assembly listing" not in match[4]:
            blocks, code = {}, []
            for line in match[4].splitlines():
                if label := LABEL.match(line):
                    code = blocks[label[0]] = []
                elif line.startswith(" ") and line.strip() and not line.strip().startswith(("align", "dd", "dq", ";")):
                    code.append(" ".join(line.split()))
            owner = re.sub(r"`\d+|\[.*\]", "", match[1]).rsplit(".", 1)[-1]
            signature = re.search(r"\((.*?)\)", match[0])[1]
            while (bare := re.sub(r"\[[^][]*\]", "", signature)) != signature:
                signature = bare
            yield Method(f"{owner}:{match[2]}", len(signature.split(",")) if signature else 0, blocks)
