"""Scenarios of certificates and addresses as real sites have them. Each returns what it saw."""
import datetime
import shutil
import socket
import subprocess
import sys
import threading
import time

from hosts import Network, Process, check, until

SMALL = {"width": 100}
RELAY = """
import asyncio, sys
async def copy(reader, writer):
    try:
        while data := await reader.read(65536):
            writer.write(data)
            await writer.drain()
    except OSError:
        pass
    writer.close()
async def serve(reader, writer):
    try:
        far_reader, far_writer = await asyncio.open_connection(sys.argv[2], int(sys.argv[3]))
    except OSError:
        return writer.close()
    await asyncio.gather(copy(reader, far_writer), copy(far_reader, writer))
async def main():
    await (await asyncio.start_server(serve, "127.0.0.1", int(sys.argv[1]))).serve_forever()
asyncio.run(main())
"""


def openssl(folder, *arguments):
    subprocess.run(["openssl", *arguments], cwd=folder, check=True, capture_output=True)


def issue(folder, name, issuer=None, *extensions):
    signer = ("-CA", f"{issuer}.crt", "-CAkey", f"{issuer}.key") if issuer else ()
    openssl(folder, "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", *signer,
            "-subj", f"/CN={folder.name} {name}", "-keyout", f"{name}.key", "-out", f"{name}.crt", *extensions)


def certificates(folder, intermediate=False):
    """A folder for --tls. An intermediate goes into tls.crt, as cert-manager has it."""
    folder.mkdir()
    issue(folder, "ca")
    if intermediate:
        issue(folder, "middle", "ca")
    issue(folder, "tls", "middle" if intermediate else "ca", "-addext", "basicConstraints=CA:FALSE")
    if intermediate:
        (folder / "tls.crt").write_text((folder / "tls.crt").read_text() + (folder / "middle.crt").read_text())
    return folder


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def stranger(lab):
    """A node with another authority's certificate, and one with none, try to join."""
    ours, theirs = certificates(lab.folder / "ours"), certificates(lab.folder / "theirs")
    (theirs / "ca.crt").write_text((theirs / "ca.crt").read_text() + (ours / "ca.crt").read_text())
    node, = lab.cluster(1, "--tls", ours)
    for outsider in (lab.node("--seed", node.address, "--tls", theirs), lab.node("--seed", node.address)):
        outsider.says("Still trying")
    node.says("Refused a peer")
    check(len(lab.status(node.address, "--tls", ours)) == 1, "a stranger joined")
    return "neither joined"


def rival(lab):
    """Two nodes have two more seeds: one of another authority, and one that hangs up in mid-handshake."""
    tls = ("--tls", certificates(lab.folder / "home"))
    other, = lab.cluster(1, "--tls", certificates(lab.folder / "rival"))
    calls = []
    with socket.create_server(("127.0.0.1", 0)) as rude:
        def hang_up():
            try:
                while len(calls) < 1000:
                    with rude.accept()[0] as call:
                        calls.append(call.recv(10))
            except OSError:
                pass

        threading.Thread(target=hang_up, daemon=True).start()
        own = [f"127.0.0.1:{free_port()}" for _ in range(2)]
        seeds = [f"--seed={seed}" for seed in (*own, other.address, f"127.0.0.1:{rude.getsockname()[1]}")]
        nodes = [lab.node(*seeds, *tls, listen=address) for address in own]

        def restarts():
            return sum(len(node.times("Joining again")) for node in (*nodes, other))

        until(lambda: restarts() > 5 or all(node.times(" a cluster") for node in nodes), "the nodes to meet")
        before = len(calls)
        until(lambda: restarts() > 5 or len(calls) >= before + 6, "more calls")
        check(restarts() == 0, f"the nodes restarted {restarts()} times")
        lab.run_on(nodes, *tls, **SMALL).ends()
    return f"no restart in {len(calls)} broken handshakes; a run used both"


def renewal(lab):
    """A certificate with an intermediate expires, and is renewed in place."""
    good = certificates(lab.folder / "renewal", intermediate=True)
    brief = shutil.copytree(good, lab.folder / "brief")
    end = datetime.datetime.now(datetime.timezone.utc) + datetime.timedelta(seconds=20)
    (brief / "index").touch()
    config = ("[ca]", "default_ca=c", "[c]", "database=index", "serial=serial", "policy=p", "[p]", "CN=supplied", "")
    (brief / "config").write_text("\n".join(config))
    openssl(brief, "req", "-new", "-key", "tls.key", "-subj", "/CN=brief", "-out", "request")
    openssl(brief, "ca", "-batch", "-config", "config", "-rand_serial", "-md", "sha256", "-outdir", ".", "-notext",
            "-cert", "middle.crt", "-keyfile", "middle.key", "-enddate", f"{end:%y%m%d%H%M%SZ}",
            "-in", "request", "-out", "tls.crt")
    (brief / "tls.crt").write_text((brief / "tls.crt").read_text() + (brief / "middle.crt").read_text())
    port = free_port()

    def ready():
        with socket.create_connection(("127.0.0.1", port)) as probe:
            probe.sendall(b"GET /ready HTTP/1.1\r\n\r\n")
            return b" 200 " in probe.recv(100)

    node, = lab.cluster(1, "--tls", brief, "--probe", f"127.0.0.1:{port}")
    check(ready(), "not ready at the start")
    until(lambda: not ready(), "/ready to fail", seconds=30)
    node.says("expired")
    shutil.copy(good / "tls.crt", brief)
    until(ready, "/ready to pass", seconds=10)
    lab.run_on([node], "--tls", good, **SMALL).ends()
    return "/ready failed at expiry; after the renewal it passed, and a run went through without a restart"


def detours(lab):
    """Seeds through loopback, a second card and a forwarded port, in namespaces. Needs root."""
    tls = ("--tls", certificates(lab.folder / "detours"))
    with Network(3) as network:
        subprocess.run([*network.on(0), "ip", "address", "add", "10.77.0.100/24", "dev", "eth0"], check=True)
        lab.processes.append(Process([*network.on(2), sys.executable, "-c", RELAY, 9000, network.address(0), 7400]))
        lab.node(*tls, listen="0.0.0.0:7400", prefix=network.on(0)).says("Founded")
        second = lab.node("--seed", "10.77.0.100:7400", *tls, listen="0.0.0.0:7400", prefix=network.on(1))
        until(lambda: second.times("Joined"), "a node to join through the second card", seconds=40)
        for host, seed in ((0, "127.0.0.1:7400"), (2, "127.0.0.1:9000")):
            run = lab.run("--seed", seed, "--min-nodes", 2, "--wait", 40, *tls, prefix=network.on(host), **SMALL).ends()
            check("Lost node" not in run.text, run.text)
            check(len(lab.status(seed, *tls, prefix=network.on(host))) == 2, "status misses a node")

        # Now the forwarded port is the only way in.
        subprocess.run([*network.on(2), "ip", "route", "add", "unreachable", network.address(1)], check=True)
        run = lab.run("--seed", "127.0.0.1:9000", "--wait", 10, *tls, prefix=network.on(2), **SMALL).ends(1)
        check(f"advertises {network.address(0)}:7400" in run.text, run.text)
        check(not second.times("Joining again"), second.text)
        lab.clear()
    return "all three work; where the other nodes are out of reach, the run names their addresses"


def debian(lab):
    """Three hosts whose own names resolve to 127.0.1.1, with those names as seeds and in --listen. Needs root."""
    names = ["ash.example", "birch.example", "cedar.example"]
    seeds = [f"--seed={name}:7400" for name in names]
    with Network(3) as network:
        def on(host):
            table = lab.folder / f"hosts-{host}"
            table.write_text("".join(f"{'127.0.1.1' if other == host else network.address(other)} {name}\n"
                                     for other, name in enumerate(names)))
            rename = 'hostname "${0%%.*}" && exec "$@"'
            return [*network.on(host, table), "unshare", "--uts", "sh", "-c", rename, names[host]]

        for listen in ("0.0.0.0", "{}"):
            nodes = [lab.node(*seeds, "--insecure", listen=f"{listen.format(name)}:7400", prefix=on(host))
                     for host, name in enumerate(names)]
            started = time.monotonic()
            until(lambda: all(node.times(" a cluster") for node in nodes), "a cluster to be founded", seconds=40)
            seconds = time.monotonic() - started
            lab.run(seeds[0], "--insecure", "--min-nodes", 3, "--wait", 60, prefix=on(0), **SMALL).ends()
            lab.clear()
    return f"one cluster after {seconds:.0f} s; a run used all three"
