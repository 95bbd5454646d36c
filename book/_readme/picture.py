"""Draws the README's picture. Run it from anywhere; it writes picture.png beside itself."""

from pathlib import Path

import mcopt
from mcopt import figures


def main() -> None:
    wells = mcopt.symbolic("(x1**2 - 1)**2 + 2*(x2 - x1**2/2)**2", x0=(0.3, 1.2))
    scene = figures.plane(((-1.9, 1.9), (-0.25, 1.35))).contours(wells, 14)
    for method in ("steepest-descent", "newton", "more-sorensen"):
        run = mcopt.minimize(wells, method=method, tol=1e-6)
        scene.path(run, label=f"{method}: {run.nit} steps", dash=method == "newton")
    scene.points([(-1, 0.5), (1, 0.5)], "star").points((0, 0), "cross", text="saddle", side="s")
    scene.points(wells.x0, "ring", text="start", side="w")
    words = "Three methods set out from one start."
    figures.still(scene, caption=words, alt=words).save(Path(__file__).with_suffix(".png"))


if __name__ == "__main__":
    main()
