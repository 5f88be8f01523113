"""Publishes the programs of this checkout, and those of the released commit."""
import pathlib
import sys
import tempfile

from processes import Failure, timed

ROOT = pathlib.Path(__file__).resolve().parent.parent
RELEASED = "36eb9cb"
TOOL, MEASURES = "src/MetaCluster.Cli", "tests/MetaCluster.Benchmarks"
ASSEMBLIES = {TOOL: "metacluster", MEASURES: "MetaCluster.Benchmarks"}
BUILT = ROOT / "artifacts" / "benchmarks"


def publish(source, project, out):
    timed(["dotnet", "publish", source / project, "--configuration", "Release", "--output", out,
           "--verbosity", "quiet", "-p:RunAnalyzers=false"])


def current(project):
    print(f"  building {project}", file=sys.stderr)
    out = BUILT / ASSEMBLIES[project]
    publish(ROOT, project, out)
    return ["dotnet", out / f"{out.name}.dll"]


def released(project):
    """A commit never changes, so its build is kept for later runs."""
    out = BUILT / RELEASED / ASSEMBLIES[project]
    if not out.exists():
        print(f"  building {project} of {RELEASED}", file=sys.stderr)
        with tempfile.TemporaryDirectory(prefix="metacluster-released-") as folder:
            source, partial = pathlib.Path(folder), out.with_name(f"{out.name}.partial")
            try:
                timed(["git", "-C", ROOT, "archive", "--output", source / "source.tar", RELEASED])
            except Failure as failure:
                raise Failure(f"{failure}\nthis row needs a git clone that holds commit {RELEASED}") from failure
            timed(["tar", "--extract", "--file", source / "source.tar", "--directory", source])
            publish(source, project, partial)
            partial.rename(out)
    return ["dotnet", out / f"{out.name}.dll"]
