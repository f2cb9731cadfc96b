"""Each name that the ledger or the manual gives is a theorem of Theorems/, by Lean's own account."""

import subprocess

from tests.formal.oracle import LEAN
from tests.proofs.ledger.theorems import cited_theorems

ASK = """import Lean
import Staircode
open Lean
run_meta do
  let env ← getEnv
  for name in [NAMES] do
    let module := (env.getModuleIdxFor? name).map (env.header.moduleNames[·.toNat]!)
    unless (env.find? name).any (·.isTheorem) && module.any (`Staircode.Theorems).isPrefixOf do
      IO.println name
"""
# No name at all, a definition, and a lemma of Proofs/.
OTHERS = ["Staircode.no_such_theorem", "Staircode.height", "Staircode.Treegrams.elder_rule"]


def test_lean_knows_each_name_and_tells_others_apart(lake, tmp_path):
    names = ", ".join(f"`{name}" for name in [*sorted(cited_theorems()), *OTHERS])
    (tmp_path / "Names.lean").write_text(ASK.replace("NAMES", names), encoding="utf-8")
    command = [lake, "env", "lean", tmp_path / "Names.lean"]
    result = subprocess.run(command, cwd=LEAN, capture_output=True, encoding="utf-8", timeout=300)
    assert (result.returncode, result.stdout.split()) == (0, OTHERS), result.stdout + result.stderr
