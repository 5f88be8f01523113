"""The row for the ray and asymptotic models and the series' patterns."""
import csv
import json
import re

from builds import RELEASED
from processes import difference
from rows import race, row

TOLERANCE, TARGET = 1e-4, 30


def lens(bench, width, model, observed):
    text = bench.case("lens-3000", width, orders=[0, 1], tolerance=TOLERANCE).read_text()
    text = re.sub(r"^points = .*$", observed, text, flags=re.MULTILINE)
    return bench.write(model, text.replace("[solver]", f'[solver]\nmodels = ["{model}"]'))


def field_map(width, columns, rows):
    """The whole beam behind the lens. The points are summed together with rows of the map, and can be read as text."""
    points = [[width * (i / 10 - 0.5), -30 - (width - 30) * j / 4] for i in range(11) for j in range(5)][::3]
    return (f"points = {json.dumps(points)}\n"
            f"grid.x = {{ from = {-width / 2}, to = {width / 2}, count = {columns} }}\n"
            f"grid.y = {{ from = {-width}, to = -30, count = {rows} }}")


def pattern(angles):
    return f"pattern = {{ from = -89.9, to = 89.9, count = {angles} }}"


def values(bench, name):
    """The complex values in a table of the last run, by the columns before them."""
    with open(bench.folder / "results" / name) as table:
        lines = csv.reader(table)
        re_column = next(lines).index("re")
        return {tuple(map(label, line[:re_column])): complex(*map(float, line[re_column:re_column + 2]))
                for line in lines}


def label(text):
    try:
        return round(float(text), 6)
    except ValueError:
        return text


def compare(bench, measure, table, whole, thinned, least):
    """Each of the three is a case and its count of points. Direct sums take a time that is linear in that count."""
    bench.solve(whole[0], avx512=False)
    found, run = values(bench, table), bench.solve(whole[0])
    start, sample = bench.solve_released(least[0]), bench.solve_released(thinned[0])
    expected = values(bench, table)
    apart = difference([found[key] for key in expected], list(expected.values()))
    seconds = start.seconds + (sample.seconds - start.seconds) * (whole[1] - least[1]) / (thinned[1] - least[1])
    return race(f"{measure}, orders 0 and 1, tolerance {TOLERANCE:.0e}",
                f"{run}, {run.summary['nodes']:,} nodes, difference {apart:.1e}",
                f"{RELEASED}: {seconds:,.0f} s, from {sample.seconds:.1f} s for {thinned[1]:,} of them "
                f"on {sample.summary['nodes']:,} nodes",
                seconds / run.seconds, TARGET, max(apart, run.estimate) <= TOLERANCE)


@row()
def sums(bench):
    """The ray and asymptotic models and the series' patterns on 100,000 points, against direct sums on fewer."""
    # A thinned map keeps every row and over 4,096 points, so that levels watch the same share of it.
    for model, width, columns in (("ray", bench.size(3000, 60), 40), ("asymptotic", bench.size(100, 32), 17)):
        sizes = (bench.size(400, 80), 250), (columns, 250), (2, 2)
        maps = [(lens(bench, width, model, field_map(width, *size)), size[0] * size[1]) for size in sizes]
        measure = f"The {model} model of a lens, D = {width:,}, on {maps[0][1]:,} points"
        yield compare(bench, measure, "points.csv", *maps)

    width, gaps = bench.size(3000, 60), bench.size(100000, 10000)
    patterns = [(lens(bench, width, "full", pattern(count)), count) for count in (gaps + 1, gaps // 20 + 1, 11)]
    yield compare(bench, f"The pattern of a lens, D = {width:,}, at {gaps + 1:,} angles", "pattern.csv", *patterns)
