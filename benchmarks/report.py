"""The table of targets, from stored measurements."""

from statistics import geometric_mean

from mcopt.tables import Table

_TIMES = {
    "trust-region, n = 2": ("trust-region on Rosenbrock, n = 2", 0.7),
    "bfgs, n = 2": ("bfgs on Rosenbrock, n = 2", 1.0),
    "trial step, n = 500": ("trust-region per trial step, n = 500", 0.6),
    "bfgs step, n = 1000": ("bfgs per iteration, n = 1000", 0.05),
    "lbfgs, n = 100,000": ("lbfgs, n = 100,000", 1.0),
}


def row(measure, ours, theirs, figure, low=None, high=None):
    """A row whose ``figure`` should be at least ``low``, or at most ``high``."""
    target, is_met = (f"≥ {low}", figure >= low) if high is None else (f"≤ {high}", figure <= high)
    return [measure, str(ours), str(theirs), f"{figure:.3g}", target, "yes" if is_met else "NO"]


def cutest_rows(results, ours, theirs, lead, limits):
    def having(solver, *outcomes):
        return {name for name, runs in results.items() if runs[solver]["outcome"] in outcomes}

    a, b = having(ours, "solved"), having(theirs, "solved")
    points = 100 * (len(a) - len(b)) / len(results)
    yield row(f"{ours}: solved of {len(results)} (lead in points)", len(a), len(b), points, lead)
    for kind in ("fun", "jac", "hess") if "hess" in limits else ("fun", "jac"):
        x, y = (geometric_mean(results[name][s][kind] for name in a & b) for s in (ours, theirs))
        cells = f"{ours}: calls of {kind} (ratio)", f"{x:.1f}", f"{y:.1f}"
        if kind in limits:
            yield row(*cells, x / y, high=limits[kind])
        else:
            yield [*cells, f"{x / y:.3g}", "", ""]
    x, y = (len(having(s, "false success", "exception")) for s in (ours, theirs))
    if "hess" in limits:
        yield row(f"{ours}: false successes and exceptions", x, y, x, high=0)
    else:  # without a Hessian, neither solver can tell a saddle from a minimum
        yield [f"{ours}: false successes and exceptions", str(x), str(y), str(x), "", ""]


def nist_rows(results):
    ours, *theirs = (results["fits"] - len(names) for names in results["missed"].values())
    measure = f"trust-region: NIST fits right, of {results['fits']}"
    yield row(measure, ours, "{} ({} tight)".format(*theirs), ours, 50)


def timing_rows(results):
    for key, (measure, target) in _TIMES.items():
        a, b = results[key]["mcopt"], results[key]["scipy"]
        times = f"{1e3 * a:.3g} ms", f"{1e3 * b:.3g} ms"
        yield row(f"{measure} (ratio)", *times, a / b, high=target)
    small, large = results["sparse, n = 10,000"], results["sparse, n = 100,000"]
    growth, seconds = large["seconds"] / small["seconds"], f"{large['seconds']:.2f} s"
    yield row("sparse, n = 100,000 (ratio to n = 10,000)", seconds, "", growth, high=15)
    memory = large["megabytes"]
    yield row("sparse, n = 100,000: peak memory", f"{memory} MB", "", memory, high=1000)


def table(results: dict) -> Table:
    """One row for each measure that ``results`` covers."""
    rows = []
    if cutest := results.get("cutest"):
        limits = {"fun": 1.0, "hess": 0.85}
        rows += cutest_rows(cutest, "trust-region", "scipy trust-exact", 6, limits)
        rows += cutest_rows(cutest, "bfgs", "scipy BFGS", 3, {"fun": 1.0})
    if "nist" in results:
        rows += nist_rows(results["nist"])
    if "timing" in results:
        rows += timing_rows(results["timing"])
    return Table(["measure", "mcopt", "SciPy", "figure", "target", "met"], rows)
