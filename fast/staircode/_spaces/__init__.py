"""Validated spaces: one class for each way of giving distances, all made by `validation.check_space`."""

from staircode._spaces.base import Space
from staircode._spaces.parameters import Metric, Parameters
from staircode._spaces.sparse import SparseSpace

__all__ = ["Metric", "Parameters", "Space", "SparseSpace"]
