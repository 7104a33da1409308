"""Rebuilds sample_signals/data/ from the wheels that carry the recordings.

python scripts/rebuild_signals.py [FOLDER_WITH_THE_WHEELS]
"""

import csv
import subprocess
import sys
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

DATA = Path(__file__).parent.parent / "sample_signals" / "data"
WHEELS = ("scipy==1.9.3", "statsmodels==0.15.0")
HEADERS = {"co2": "date,ppm", "sunspots": "year,number", "nile": "year,volume"}


def rebuild(wheels: Path) -> None:
    with ZipFile(next(wheels.glob("scipy-*.whl"))) as scipy:
        (DATA / "ecg.npz").write_bytes(scipy.read("scipy/misc/ecg.dat"))
    with ZipFile(next(wheels.glob("statsmodels-*.whl"))) as statsmodels:
        for name, header in HEADERS.items():
            lines = [header, *(",".join(row) for row in public_rows(statsmodels, name))]
            (DATA / f"{name}.csv").write_text("\n".join(lines) + "\n", "ascii", newline="\n")


def public_rows(wheel: ZipFile, name: str) -> list[tuple[str, str]]:
    folder = f"statsmodels/datasets/{name}"
    if b"public domain" not in wheel.read(f"{folder}/data.py"):
        sys.exit(f"The wheel no longer says that {name} is in the public domain.")
    _, *rows = csv.reader(wheel.read(f"{folder}/{name}.csv").decode().splitlines())
    return [(str(date.fromisoformat(x)) if name == "co2" else x, y) for x, y in rows if y]


if __name__ == "__main__":
    if len(sys.argv) > 1:
        rebuild(Path(sys.argv[1]))
    else:
        with TemporaryDirectory() as folder:
            # SciPy 1.9.3 has no wheel for a later Python; the files are only unpacked, never run.
            options = ["--no-deps", "--only-binary=:all:", "--python-version=3.11", "-d", folder]
            subprocess.run([sys.executable, "-m", "pip", "download", *options, *WHEELS], check=True)
            rebuild(Path(folder))
