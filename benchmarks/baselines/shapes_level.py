#!/usr/bin/python3
"""shapes.py at one level, without the next that checks it: shapes_level.py CASE.toml LEVEL > CASE.csv"""
import sys

from pillars import solver
from shapes import Shapes
from vertical import Case, Mesh

case, level = Case(sys.argv[1]), int(sys.argv[2])
case.write(solver(Mesh(case, level), level, Shapes)[0])
