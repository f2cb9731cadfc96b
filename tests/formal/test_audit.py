"""The audit passes a sound library, and names each fault that is planted in it."""

import shutil
import subprocess

import pytest

from tests.formal.oracle import LEAN

SOUND = {
    "Definitions/Even": "def Even (n : Nat) : Prop := n % 2 = 0",
    "Proofs/Even": "import Staircode.Definitions.Even\ndef helper := 2",
    "Theorems/Even": """import Staircode.Proofs.Even
/-- Has an example. -/ theorem step (h : Even n) : Even (n + 2) := (Nat.add_mod_right n 2).trans h""",
    "Examples/Even": "import Staircode.Theorems.Even\ntheorem four : Even 4 := step (n := 2) rfl",
}

# The file, what is added to it, and what the audit must say.
FAULTS = [
    ("Proofs/Even", "theorem gap : 1 = 2 := sorry", "gap rests on sorryAx"),
    ("Proofs/Even", "private theorem hidden : 1 = 2 := by admit", "hidden rests on sorryAx"),
    ("Proofs/Even", "axiom wish : 1 = 2", "wish rests on wish"),
    ("Proofs/Even", "theorem quick : 5 < 7 := by native_decide", "quick rests on "),
    ("Examples/Even", "example : 5 < 7 := by decide +native", "Even.lean contains +native"),
    ("Proofs/Even", "partial def loop (n : Nat) : Nat := loop n", "loop is unsafe, partial or opaque"),
    ("Proofs/Even", "unsafe def raw := 1", "raw is unsafe, partial or opaque"),
    ("Proofs/Even", "@[implemented_by helper] def three := 3", "three runs other code"),
    ("Proofs/Even", '@[extern "abs"] def same (n : UInt32) := n', "same runs other code"),
    (
        "Theorems/Even",
        "/-- . -/ theorem idle : 1 < 0 → Even 0 := fun _ => rfl",
        "idle has a hypothesis and no",
    ),
    ("Theorems/Even", "/-- . -/ theorem leak : Even helper := rfl", "of leak mentions helper"),
    ("Theorems/Even", "theorem mute : Even 0 := rfl", "mute has no doc comment"),
    ("Theorems/Even", "def Odd (n : Nat) := ¬ Even n", "Odd is in Theorems/, but is no theorem"),
    ("Definitions/Late", "import Staircode.Proofs.Even", "Late imports Staircode.Proofs.Even"),
    ("Proofs/Stray", "def stray := 1", "Stray.lean is not imported"),
]


def audit(lake, folder, faults):
    files = dict(SOUND)
    for name, text, _ in faults:
        files[name] = files.get(name, "") + "\n" + text
    for name, text in files.items():
        path = folder / "Staircode" / f"{name}.lean"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    imports = [f"import Staircode.{name.replace('/', '.')}\n" for name in files if name != "Proofs/Stray"]
    (folder / "Staircode.lean").write_text("".join(imports))
    # Warnings are no errors here, so that the faults get as far as the audit.
    (folder / "lakefile.toml").write_text('name = "planted"\n[[lean_lib]]\nname = "Staircode"\n')
    for name in "Audit.lean", "lean-toolchain":
        shutil.copy(LEAN / name, folder)
    options = {"cwd": folder, "capture_output": True, "encoding": "utf-8", "timeout": 300}
    build = subprocess.run([lake, "build", "Staircode"], **options)
    assert build.returncode == 0, build.stdout + build.stderr
    return subprocess.run([lake, "env", "lean", "Audit.lean"], **options)


def test_a_sound_library_passes(lake, tmp_path):
    result = audit(lake, tmp_path, [])
    assert result.returncode == 0, result.stdout
    assert "and 1 main theorems" in result.stdout


@pytest.fixture(scope="module")
def planted(lake, tmp_path_factory):
    return audit(lake, tmp_path_factory.mktemp("planted"), FAULTS)


@pytest.mark.parametrize("message", [message for _, _, message in FAULTS])
def test_a_planted_fault_fails(planted, message):
    assert planted.returncode == 1
    assert any(message in line for line in planted.stdout.splitlines() if ": error" in line), planted.stdout
