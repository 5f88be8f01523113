"""Rows for single kernels, in processor time on one core."""
import json

from bench import REFERENCE
from rows import Line, faster, no_slower, race, row


def both(found, show):
    """A figure with AVX2, and with AVX-512 where there is one."""
    return show(found) + (f" (AVX-512: {show(found['avx512'])})" if found["avx512"] else "")


def timing(found, show):
    return f"{both(found, lambda figures: show(figures['seconds']))}, error {found['error']:.1e}"


def within(found, accuracy):
    return all(figures["error"] <= accuracy for figures in (found, found["avx512"]) if figures)


def against_released(bench, found, show, *measure):
    return no_slower(found["seconds"], bench.inside_released(*measure)["seconds"], show=show)


@row("scipy")
def product_s(bench):
    """One product with S against SciPy's padded FFT."""
    nodes = bench.size(1200000, 60000)

    def show(seconds):
        return f"{1e9 * seconds / nodes:.1f} ns a node"

    found = bench.inside("product-s", nodes)
    theirs = json.loads(bench.baseline("fft_product.py", nodes, 4, repeats=1, cores=1).output)["seconds"]
    yield race(f"One product with S, {nodes:,} nodes, one core", timing(found, show), f"padded FFT: {show(theirs)}",
               theirs / found["seconds"], 2, within(found, found["accuracy"]))
    yield against_released(bench, found, show, "product-s", nodes)


def products_with_t(bench, nodes, target):
    def show(seconds):
        return f"{1e3 * seconds:.1f} ms"

    for kind in ("lossy", "lossless"):
        found = bench.inside("product-t", nodes, kind)
        ratio = found["direct"] / found["seconds"]
        yield Line(f"One product with T, {nodes:,} nodes, {kind}, one core", timing(found, show),
                   f"direct operator: {found['direct']:.2f} s", faster(ratio), f"{target}×" if target else "",
                   target and ratio >= target, within(found, found["accuracy"]))
        yield against_released(bench, found, show, "product-t", nodes, kind)


@row()
def product_t(bench):
    """One product with T on 4,096 nodes, against the direct operator."""
    return products_with_t(bench, bench.size(4096, 1024), None)


@row(long=True)
def product_t_wide(bench):
    """The same on 65,536 nodes, where the direct operator takes minutes."""
    return products_with_t(bench, bench.size(65536, 2048), 200)


@row()
def kernel(bench):
    """One kernel value, averaged over kernel.csv, against the paper's contour rule."""
    def show(seconds):
        return f"{1e6 * seconds:.2f} µs"

    found = bench.inside("kernel", REFERENCE / "kernel.csv")
    yield race("One kernel value at 1e-08", timing(found, show),
               f"contour rule: {1e6 * found['contour']:,.0f} µs, error {found['contourError']:.1e}",
               found["contour"] / found["seconds"], 100, within(found, 1e-8))
    yield against_released(bench, found, show, "kernel", REFERENCE / "kernel.csv")


@row()
def field_map(bench):
    """A field map of lens-3000 against direct sums, timed on a sample of its points."""
    side, show = bench.size(1000, 100), "{:.2f} s".format
    found = bench.inside("field-map", side)
    yield race(f"A {side:,} × {side:,} map of `lens-3000`, one core", timing(found, show),
               f"direct sums: {found['direct']:,.0f} s, from {found['sample']:.0f} points",
               found["direct"] / found["seconds"], 100, within(found, found["accuracy"]))
    yield against_released(bench, found, show, "field-map", side)


@row()
def dense(bench):
    """The dense kernels of structures against the core's arithmetic peak."""
    found = bench.inside("dense")
    # The measure may give its kernels' error; the tests hold them to rounding in any case.
    accurate = "error" not in found or within(found, found.get("accuracy", 1e-10))
    kernels = {"product": "product", "inverse": "pivoted elimination", "symmetric": "symmetric elimination"}
    for key, name in kernels.items():
        rate = f"{key}_gflops"
        yield Line(f"The dense {name} of structures, one core", both(found, lambda f: f"{f[rate]:.1f} GFLOP/s"),
                   "multiply-adds alone: " + both(found, lambda f: f"{f['peak_gflops']:.1f} GFLOP/s"),
                   both(found, lambda f: f"{f[rate] / f['peak_gflops']:.0%} of peak"), "60%",
                   found[rate] >= 0.6 * found["peak_gflops"], accurate)
