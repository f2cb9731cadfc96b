"""Reading files, against the time that the staircode of their content takes."""

import tempfile
from pathlib import Path

import numpy as np
from scipy.spatial.distance import pdist, squareform

import staircode
from staircode._cli import main

from .workloads import best_seconds, gaussian_clusters, sized


class _InFolder:
    timeout = 600

    def make_folder(self):
        self._folder = tempfile.TemporaryDirectory()
        self.path = Path(self._folder.name) / "data.csv"

    def teardown(self, *_):
        self._folder.cleanup()


class MillionRows(_InFolder):
    """Two coordinates and a function, with all 17 digits. The staircode is timed with f given."""

    params = (
        "plain",
        "quoted labels",
        "semicolons and decimal commas",
        "a gap every 1000 rows",
        "thousands separators and doubled quotes",
    )
    param_names = ("form",)

    def setup(self, form):
        self.make_folder()
        points = gaussian_clusters(sized(1_000_000))
        table = np.column_stack([points, staircode.codensity(points)]).tolist()
        lines = ["x,y,f", *(f"{x!r},{y!r},{f!r}" for x, y, f in table)]
        if form == "quoted labels":
            lines = [f"name,{lines[0]}", *(f'"point {k}",{line}' for k, line in enumerate(lines[1:]))]
        elif form == "thousands separators and doubled quotes":
            rows = (f'"the ""{k}""","{1e4 * x:,}","{1e4 * y:,}",{f!r}' for k, (x, y, f) in enumerate(table))
            lines = [f"name,{lines[0]}", *rows]
        elif form == "a gap every 1000 rows":
            lines[100::1000] = ["0.5,NA,1"] * len(lines[100::1000])
        text = "\n".join(lines) + "\n"
        if form == "semicolons and decimal commas":
            text = text.replace(",", ";").replace(".", ",")
        self.path.write_text(text)

    def read(self):
        return staircode.read(self.path, function="f", skip_missing=True)

    def time_read(self, form):
        self.read()

    def track_read_over_compute(self, form):
        """The target is below 1."""
        data = self.read()
        return best_seconds(self.read) / best_seconds(lambda: staircode.compute(data.data, data.f))

    track_read_over_compute.unit = "ratio"


class TextMatrix(_InFolder):
    def setup(self):
        self.make_folder()
        np.savetxt(self.path, squareform(pdist(gaussian_clusters(sized(2000, 50)))), "%.6f", ",")

    def time_read(self):
        staircode.read(self.path, kind="distances")


class AllPairs(_InFolder):
    """Every pair of points by name, with further columns, as `mash dist` writes them."""

    def setup(self):
        self.make_folder()
        matrix = squareform(pdist(gaussian_clusters(sized(1000, 30))))
        rows = (f"p{i}\tp{j}\t{distance:.6f}\t0\t1/1000\n" for (i, j), distance in np.ndenumerate(matrix))
        self.path.write_text("".join(rows))

    def time_read(self):
        staircode.read(self.path)


class Listing(_InFolder):
    """Every step of a saved staircode, written by the command."""

    params = ("csv", "json")
    param_names = ("format",)

    def setup(self, form):
        self.make_folder()
        self.saved = self.path.with_suffix(".staircode")
        staircode.compute(gaussian_clusters(sized(200_000))).save(self.saved)

    def time_write(self, form):
        if main(["compute", str(self.saved), "--quiet", "--format", form, "-o", str(self.path)]) != 0:
            raise RuntimeError("the command failed")
