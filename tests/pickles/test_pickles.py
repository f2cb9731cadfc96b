"""What a release pickled opens in every later one, and answers as it did."""

import inspect
import io
import pickle

import pytest

from tests.pickles.samples import SAMPLES, plain, stored
from tests.test_public_names import MODULES, public

STORED = stored()
pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.InconsistentVersionWarning")


def loaded(name):
    return pickle.loads(STORED[name][0].read_bytes())


@pytest.mark.parametrize("name", STORED)
def test_a_stored_pickle_answers_as_it_did(name):
    ask, answers = SAMPLES[name][1], STORED[name][1]
    assert plain(ask(loaded(name))) == answers
    assert plain(ask(pickle.loads(pickle.dumps(loaded(name))))) == answers


def test_every_sample_is_stored():
    assert set(SAMPLES) == set(STORED), "run `python -m tests.pickles.samples NAME`"


@pytest.mark.parametrize("module", MODULES)
def test_every_public_class_has_a_stored_pickle(module):
    assert set(filter(inspect.isclass, public(module))) <= {type(loaded(name)) for name in STORED}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_new_pickle_names_no_private_module(name):
    named = set()

    class Noting(pickle.Unpickler):
        def find_class(self, module, name):
            named.add((module, name))
            return super().find_class(module, name)

    for value in SAMPLES[name][0](), loaded(name):
        Noting(io.BytesIO(pickle.dumps(value))).load()
    ours = {pair for pair in named if pair[0].startswith("staircode")}
    assert ours
    assert {pair for pair in ours if pair[0] not in MODULES} == set()
