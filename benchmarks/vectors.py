"""Holds .NET to AVX2 or lets it use AVX-512, and checks from the JIT's listing that it obeys."""
import pathlib
import re
import tempfile

from processes import Failure, timed

AVX2, AVX512 = {"DOTNET_EnableAVX512": "0"}, {"DOTNET_EnableAVX512": "1"}


def has(flag):
    return bool(re.search(rf"\b{flag}\b", pathlib.Path("/proc/cpuinfo").read_text()))


def listing(command, environment):
    """The machine code of all of our methods that a command runs."""
    with tempfile.NamedTemporaryFile("r") as file:
        timed(command, environment=environment | {"DOTNET_JitDisasm": "MetaCluster.*:*", "DOTNET_ReadyToRun": "0",
                                                  "DOTNET_JitStdOutFile": file.name})
        return pathlib.Path(file.name).read_text(errors="replace")


def confirm(command):
    """EVEX is the encoding of AVX-512, which the JIT also uses on narrower registers."""
    if has("avx2"):
        code = listing(command, AVX2)
        if "ymm" not in code or "zmm" in code or "EVEX" in code:
            raise Failure("DOTNET_EnableAVX512=0 did not give AVX2 code")
    if has("avx512f") and "EVEX" not in listing(command, AVX512):
        raise Failure("the processor has AVX-512, but the JIT does not use it")


def described():
    if has("avx512f"):
        return "Held to AVX2, as the JIT's listing confirms; AVX-512 is in brackets."
    return "AVX2, as the JIT's listing confirms." if has("avx2") else "This processor has no AVX2."
