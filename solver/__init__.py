"""Nurse rostering on arrays: nurses, grades, slots and patterns in, one pattern for each nurse out."""

from solver.algorithms import solve
from solver.options import BoaOptions, Options
from solver.problem import Problem
from solver.result import Progress, Result

__all__ = ["BoaOptions", "Options", "Problem", "Progress", "Result", "solve"]
