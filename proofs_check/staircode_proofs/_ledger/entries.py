"""The whole ledger by name: the paper's claims, then the checks of the reference."""

from staircode_proofs._ledger.checks import CHECKS
from staircode_proofs._ledger.claims import CLAIMS

ENTRIES = CLAIMS | {name: check.as_claim() for name, check in CHECKS.items()}
