"""Compare the tuned solvers with SciPy's, print the table and store it in results.json.

pip install -r benchmarks/requirements.txt
python benchmarks/compare.py NIST_FOLDER
"""

import argparse
import json
import logging
import os
import platform
import re
import warnings
from importlib.metadata import version
from pathlib import Path

import report

RESULTS = Path(__file__).parent / "results.json"
PARTS = ["cutest", "nist", "timing"]


def machine() -> dict:
    """The hardware and software that the times were taken on."""
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return {
        "processor": model[1] if model else platform.processor() or platform.machine(),
        "cores": os.cpu_count(),
        "BLAS threads": 1,
        "system": platform.system(),
        "python": platform.python_version(),
        **{name: version(name) for name in ("numpy", "scipy", "optiprofiler")},
    }


def measure(part: str, folder: Path) -> dict:
    """The entries of results.json for one part. Only here are the extra packages needed."""
    import cutest
    import nist
    import timing
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):
        if part == "cutest":
            return cutest.measure()
        if part == "nist":
            return {"nist": nist.measure(folder)}
        return {"timing": timing.measure(), "machine": machine()}


def save(results: dict) -> None:
    """Write JSON with one line for each problem or timing."""

    def block(value):
        if not isinstance(value, dict):
            return json.dumps(value)
        lines = (f"  {json.dumps(key)}: {json.dumps(item)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + "\n }"

    entries = (f" {json.dumps(key)}: {block(value)}" for key, value in results.items())
    RESULTS.write_text("{\n" + ",\n".join(entries) + "\n}\n")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", nargs="?", type=Path, help="NIST's 27 nonlinear .dat files")
    parser.add_argument(
        "--only",
        nargs="*",
        choices=PARTS,
        default=PARTS,
        help="measure only these parts (or none), and keep the other stored figures",
    )
    arguments = parser.parse_args()
    folder = arguments.folder
    if "nist" in arguments.only and not (folder and any(folder.glob("*.dat"))):
        parser.error("give a folder of NIST's .dat files, or use --only cutest timing")
    warnings.simplefilter("ignore")  # trial points overflow
    logging.disable(logging.WARNING)
    results = json.loads(RESULTS.read_text()) if RESULTS.exists() else {"version": 1}
    for part in arguments.only:
        results |= measure(part, folder)
        save(results)
    print(report.table(results))


if __name__ == "__main__":
    main()
