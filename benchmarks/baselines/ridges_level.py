#!/usr/bin/python3
"""ridges.py at one level, without the next that gives its self-check: ridges_level.py CASE.toml LEVEL > CASE.csv"""
import sys

from ridges import Solution, Structure
from spectral import write

structure = Structure(sys.argv[1])
write(structure.case, {"exact": Solution(structure, int(sys.argv[2])).field()})
