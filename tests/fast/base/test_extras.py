import subprocess
import sys

import pytest

EXTRAS = [
    "matplotlib",
    "networkx",
    "ot",
    "sklearn",
    "joblib",
    "pandas",
    "polars",
    "openpyxl",
    "dask",
    "distributed",
]


def run(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=300)


def test_importing_and_computing_load_no_extra():
    done = run(f"""
import sys
from staircode import *
from staircode import graphs
compute([[0, 0], [3, 0], [3, 4]]).betti()
graphs.compute([("a", "b"), ("b", "c")], "forman_ricci", "diffusion")
print([name for name in {EXTRAS} if name in sys.modules])
""")
    assert done.stdout == "[]\n", done.stderr


@pytest.mark.parametrize(
    ("module", "use", "package"),
    [
        ("matplotlib", "staircode.plot", "matplotlib"),
        ("sklearn", "import staircode.sklearn", "scikit-learn"),
        ("ot", "staircode.graphs.compute([(0, 1)], 'ollivier_ricci')", "POT"),
    ],
)
def test_a_missing_extra_gives_the_command_that_installs_it(module, use, package):
    done = run(f"""
import sys
sys.modules[{module!r}] = None
import staircode
try:
    {use}
except ImportError as error:
    print(error)
""")
    assert f'pip install "{package}"' in done.stdout, done.stderr
