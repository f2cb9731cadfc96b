"""The errors that the package raises on purpose."""

from staircode._base.lazy import pickled_as


@pickled_as("staircode_proofs.ProofError")
class ProofError(ValueError):
    """Bad input. The message names the cause, the place and, where there is one, the way out.

    Examples
    --------
    >>> from staircode_proofs import ProofError, Space
    >>> try:
    ...     Space([9, 2, 3])
    ... except ProofError as error:
    ...     print(error)
    d is not a metric: d[0][1] = 9 exceeds d[0][2] + d[2][1] = 5
    """


@pickled_as("staircode_proofs.CertificateError")
class CertificateError(ProofError):
    """A certificate is malformed, or states something that is not so.

    Examples
    --------
    >>> from pathlib import Path
    >>> from staircode_proofs import CertificateError, Space, verify, witness
    >>> path = Path("edited.json")
    >>> witness("Two points.", Space([4])).save(path)
    >>> _ = path.write_text(path.read_text().replace("Two", "Three"))
    >>> try:
    ...     verify(path)
    ... except CertificateError as error:
    ...     print(error)
    edited.json: the digest does not match, so the file was edited after it was written
    """


@pickled_as("staircode_proofs.ConjectureError")
class ConjectureError(ProofError):
    """A conjecture cannot be loaded, or raised.

    Examples
    --------
    >>> from pathlib import Path
    >>> from staircode_proofs import ConjectureError, Space, certify
    >>> _ = Path("no_return.py").write_text("def conjecture(space): space.er")
    >>> try:
    ...     certify("no_return.py", Space([4]))
    ... except ConjectureError as error:
    ...     print(error)
    no_return.py: conjecture must return True or False, but gave None, on Space([4], [1, 2])
    """
