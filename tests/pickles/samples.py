"""One object of every public class, and questions to put to it.

`python -m tests.pickles.samples NAME` stores the objects that no release has stored yet, with their
answers, in the folder NAME beside this file.
"""

import json
import pickle
import sys
import tempfile
from contextlib import chdir
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np

import staircode
import staircode_proofs as proofs
import staircode_reference as ref
from staircode.sklearn import HilbertVectorizer, LandscapeVectorizer, StaircodeClustering

HERE = Path(__file__).parent
CONJECTURE = HERE.parents[1] / "examples" / "conjectures" / "constant_conqueror.py"
POINTS = [(0, 0), (3, 0), (3, 4), (3, Fraction(3, 2))]
FLOATS = np.array(POINTS, float)
BLOBS = np.array([[x + 20 * k, y * (k + 1)] for k in range(3) for x in range(3) for y in range(3)], float)
LINE = ref.Line(1, -1)

SAMPLES = {}
"""name -> (make the object, ask it)."""


def sample(name, make, ask=repr):
    SAMPLES[name] = make, ask


def plain(value):
    """An answer as JSON holds it."""
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return value if isinstance(value, str) else repr(value)


def code():
    return staircode.compute(FLOATS, [4, 3, 2, 1], descending=True, names=list("abcd"))


def strata(f=(1, 2, 3, 4), **options):
    return staircode.classify(FLOATS, f, **options)


def swept(decomposition):
    decomposition.chain(3)
    return decomposition


def chains(parts):
    return [(parts.steps(i), parts.chain(i)) for i in range(len(parts))]


def fast_summands():
    return staircode.compute(FLOATS, [4, 2, 3, 1], descending=True, names=list("abcd")).decompose(3)


def fast_summand(part):
    return part.names, part.betti(), part.matrix.toarray(), part.chains.toarray(), part.hilbert(2, [2, 3])


def dataset():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("towns.csv").write_text("name,x,y,age\na,0,0,1\nb,3,0,2\nc,,0,2\nd,3,4,3\ne,3,1.5,4\n")
        return staircode.read("towns.csv", function="age", label="name", skip_missing=True)


def raised(work):
    try:
        work()
    except ValueError as error:
        return error
    raise AssertionError("nothing was raised")


def lifetimes(bars):
    return bars.points, bars.births, bars.deaths, bars.names, bars.slope, bars.intercept, bars.sigma


def clustering(model):
    return model.labels_, model.leaders_, model.line_, model.cut(2), model.cut(3), model.cut(4, (0.5, 0.0))


sample("Staircode", code, lambda c: (c.flat, c.names, c.descending, c.betti(), c.labels(1, 2.5)))
sample("FlatSteps", lambda: code().flat, tuple)
sample("Barcode", lambda: code().barcode(-1, 4), lambda b: (lifetimes(b), b.diagram("length")))
sample("Treegram", lambda: code().treegram(sigma=1), lambda t: (lifetimes(t), t.conquerors))
sample("IndexedBetti", lambda: code().z2_betti(), tuple)
sample("Presentation", lambda: code().presentation(), tuple)
sample("Summands", fast_summands, lambda parts: (parts.labels, parts.verify(), [*map(fast_summand, parts)]))
sample("Summand", lambda: fast_summands()[1], fast_summand)
sample("Page", lambda: code().explore(), lambda page: (len(page.html), page.shown, page.total))
sample("Dataset", dataset, lambda d: (d.data, d.f, d.names, d.rows, d.notes, d.compute().flat))
sample("Classification", strata, lambda s: (s.to_dict(), chains(s.dec.witness), s.er.witness))
sample("Verdict", lambda: strata().rep, lambda v: (v.answer, v.reason, v.witness))
sample("Triple", lambda: strata().ult.witness, tuple)
sample("Staircase", lambda: strata().rep.witness, tuple)
sample("Obstruction", lambda: strata([1, 3, 2, 4]).dec.witness, tuple)
sample("Decomposition", lambda: swept(strata([1, 2, 2, 4], field=3).dec.witness), chains)
sample("BatchClassification", lambda: staircode.classify_batch([[4, 2, 3], [1, 1, 1]], heights=True), tuple)
sample("InputError", lambda: raised(lambda: staircode.compute([[0], [np.nan]])), str)
sample("PointError", lambda: raised(lambda: code().steps(9)), str)
sample("LimitError", lambda: raised(lambda: staircode.classify_batch(np.zeros((1, 17, 17)))), str)
sample("FilePlace", lambda: staircode.FilePlace("a.csv", 3, 2, "f"), lambda p: (str(p), p.line, p.column))
sample("Place", lambda: staircode.Place("data", (1, 0)), lambda p: (str(p), p.name, p.index))
sample("Option", lambda: staircode.Option("metric", "precomputed"), lambda o: (str(o), o.name, o.value))
sample("InputWarning", lambda: staircode.InputWarning("look again"), str)
sample("StaircodeClustering", lambda: StaircodeClustering(3, n_neighbors=2).fit(BLOBS), clustering)
sample(
    "StaircodeClustering by density",
    lambda: StaircodeClustering(3, function="density").fit(BLOBS),
    lambda model: (model.labels_, model.line_, model.cut(2), model.cut(3)),
)
sample(
    "StaircodeClustering with a function of ours",
    lambda: StaircodeClustering(3, function=staircode.eccentricity).fit(BLOBS),
    lambda model: (model.labels_, model.cut(2), model.function(BLOBS[:3])),
)
sample(
    "HilbertVectorizer",
    lambda: HilbertVectorizer(3, 4).fit([BLOBS, BLOBS[:12]]),
    lambda grid: (grid.sigmas_, grid.epsilons_, grid.transform([BLOBS[5:]]), grid.get_feature_names_out()),
)


@cache
def space(*f):
    return ref.AugmentedSpace.euclidean(POINTS, f or (1, 2, 3, 4))


def over_the_limit():
    with ref.limits(points=1):
        ref.AugmentedSpace([[0, 1], [1, 0]], [1, 2])


def verified(witness):
    return repr(witness), witness.verify()


def summand(f, x):
    return ref.is_summand(space(*f), ref.staircase(space(*f), x)).witness


def homology(module):
    return repr(module), module.map((3, 0), (4, Fraction(5, 2))), module.restrict(LINE).barcode()


def resolution():
    return ref.minimal_resolution(space())


sample(
    "MatchingDistance",
    lambda: staircode.matching_distance(*(staircode.compute(FLOATS * k, [1, 2, 3, 4]) for k in (1, 2))),
    lambda found: (found.lower, found.upper, found.line, found.converged),
)
sample(
    "LandscapeVectorizer",
    lambda: LandscapeVectorizer(3, 4).fit([BLOBS, BLOBS[:12]]),
    lambda model: (model.aspect_, model.transform([BLOBS[5:]])),
)
sample(
    "StaircodeClustering with noise",
    lambda: StaircodeClustering("auto", n_neighbors=2, noise=True).fit(BLOBS),
    lambda model: (model.labels_, model.strengths_, model.predict(BLOBS + 0.25), model.cut(2, (0.5, 0.0))),
)
sample(
    "StaircodeClustering with stabilities",
    lambda: StaircodeClustering(3, n_neighbors=2, rule="score", n_resamples=2, random_state=0).fit(BLOBS),
    lambda model: (model.cluster_stabilities_, model.staircode_.nearest_older, model.cut(4, (0.5, 0.0))),
)
sample(
    "ref.Summands", lambda: ref.decompose(space(1, 3, 2, 4), 3), lambda parts: (repr(parts), parts.verify())
)
sample("ref.Summand", lambda: ref.decompose(space(1, 3, 2, 4))[1], lambda part: (repr(part), part.chains))
sample("ref.Locality", lambda: ref.decompose(space(1, 3, 2, 4))[1].locality, lambda proof: proof.verify())
sample(
    "ref.Cokernel",
    lambda: ref.decompose(space(1, 3, 2, 4))[1].module,
    lambda module: module.dimension((3, 3)),
)
sample("proofs.Summand", lambda: proofs.Space([15, 16, 12, 14, 13, 11]).summands[1], tuple)
sample("ref.AugmentedSpace", space, lambda s: (repr(s), ref.staircases(s)))
sample("ref.Bar", lambda: ref.staircase(space(), 1).intersect(LINE))
sample("ref.BipersistenceTreegram", lambda: ref.BipersistenceTreegram(space()), lambda t: t.restrict(LINE))
sample("ref.ChangingConquerors", lambda: ref.is_er(space(1, 3, 2, 4)).witness)
sample("ref.Classification", lambda: ref.classify(space().d, space().f))
sample("ref.Classification not Dec", lambda: ref.classify(space().d, [1, 3, 2, 4]))
sample("ref.Decomposition", lambda: ref.is_dec(space(), field=2).witness, verified)
sample("ref.DecoratedStaircase", lambda: ref.decorated_staircode(space())[2])
sample("ref.Filtration", lambda: ref.rips_bifiltration(space()), lambda f: ref.Homology(f))
sample("ref.GradedMatrix", lambda: resolution().inclusion)
sample("ref.Grid", lambda: ref.h0(space()).grid)
sample("ref.Homology", lambda: ref.h0(space()), homology)
sample("ref.HorizontalKernel", lambda: ref.is_rep(space()).witness)
sample("ref.InputError", lambda: raised(lambda: ref.AugmentedSpace([[1]], [0])), str)
sample("ref.LimitError", lambda: raised(over_the_limit), str)
sample("ref.Line", lambda: LINE, lambda line: ref.staircase(space(), 2).intersect(line))
sample(
    "ref.Matrix", lambda: ref.h0(space(), 3).map((3, 0), (4, 3)), lambda m: (m, m.to_domain_matrix().rank())
)
sample("ref.Member", lambda: ref.is_dec(space(1, 3, 2, 4)).witness.u)
sample("ref.Morphism", lambda: ref.is_dec(space()).witness.isomorphism, lambda m: m.is_isomorphism())
sample("ref.NoSplitting", lambda: summand((1, 3, 2, 4), 2), lambda w: w.images <= w.killed)
sample("ref.Obstruction", lambda: ref.is_dec(space(1, 3, 2, 4)).witness, verified)
sample("ref.PersistenceModule", lambda: ref.linearize(ref.BipersistenceTreegram(space())), homology)
sample("ref.Resolution", resolution, lambda r: (repr(r), r.is_exact(), r.is_minimal()))
sample("ref.SimplicialComplex", lambda: ref.rips_complex(space(), 3))
sample("ref.Splitting", lambda: summand((), 2), lambda witness: witness.verify())
sample("ref.Staircase", lambda: ref.staircase(space(), 2), lambda s: (repr(s), s.corners(2)))
sample("ref.SubPartition", lambda: ref.BipersistenceTreegram(space()).at((4, 2)))
sample("ref.Subspace", lambda: summand((1, 3, 2, 4), 2).killed)
sample("ref.Treegram", lambda: ref.BipersistenceTreegram(space()).restrict(LINE))
sample("ref.Verdict", lambda: ref.is_er(space(1, 3, 2, 4)), lambda v: (v.holds, v.reason, v.witness))
sample("ref.Z2Indexed", lambda: ref.z2_indexed(space()), lambda z: (z.space, z.real_grade((2, 3))))


def asked(space):
    return space.d, space.f, space.coordinates, space.staircode, space.er, space.dec


def used(space):
    asked(space)
    return space


sample("proofs.Space", lambda: used(proofs.Space.from_points(POINTS, [1, 3, 2, 4])), asked)
sample("proofs.Space from spaces", lambda: next(iter(proofs.spaces(4))), asked)
sample("proofs.ProofError", lambda: raised(lambda: proofs.Space([1, 1, 9])), str)
sample("proofs.CertificateError", lambda: raised(lambda: proofs.verify("README.md")), str)
sample(
    "proofs.SearchResult",
    lambda: proofs.search(CONJECTURE, n_jobs=1, max_points=3),
    lambda found: (found.statement, found.covered, found.cases, found.met, found.certificate),
)


def certificate():
    return proofs.certify(CONJECTURE, proofs.Space.from_points(POINTS, [1, 3, 2, 4]))


def stated(certificate):
    facts = [(certificate.spaces.index(fact.space), *fact[1:]) for fact in certificate.facts]
    return str(certificate), certificate.latex(), facts


def counted(space):
    return space.betti, space.diagram


def after_counting(space):
    counted(space)
    return space


sample("proofs.Certificate", certificate, stated)
sample("proofs.ConjectureError", lambda: raised(lambda: proofs.certify("README.md")), str)
sample("proofs.Fact", lambda: certificate().facts[0], tuple)
sample(
    "proofs.SearchResult with a certificate",
    lambda: proofs.search(CONJECTURE, n_jobs=1),
    lambda found: (found.cases, found.met, stated(found.certificate)),
)
sample("proofs.Space after betti", lambda: after_counting(proofs.Space([4, 2, 3])), counted)
sample("proofs.Space from spaces after betti", lambda: after_counting(next(proofs.spaces(3))), counted)


def stored():
    """name -> (its pickle, its answers when it was stored), over all releases."""
    return {
        name: (path.with_name(f"{name.replace(' ', '-')}.pickle"), answers)
        for path in sorted(HERE.glob("*/answers.json"))
        for name, answers in json.loads(path.read_text("utf-8")).items()
    }


if __name__ == "__main__":
    folder, known = HERE / sys.argv[1], stored()
    folder.mkdir(exist_ok=True)
    path = folder / "answers.json"
    answers = json.loads(path.read_text("utf-8")) if path.exists() else {}
    for name, (make, ask) in SAMPLES.items():
        if name not in known:
            content = pickle.dumps(make(), protocol=4)
            answers[name] = plain(ask(pickle.loads(content)))
            (folder / f"{name.replace(' ', '-')}.pickle").write_bytes(content)
    lines = [f"{json.dumps(name)}: {json.dumps(answer)}" for name, answer in answers.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
