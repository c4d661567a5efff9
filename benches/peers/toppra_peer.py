#!/usr/bin/env python3
"""Times our paths as users of TOPP-RA do, and sets that beside our own trajectories.

    pathlore batch ... --joint-limits L.yaml --trajectory 0.001 | toppra_peer.py L.yaml

It needs `pip install toppra pyyaml`. It exits with 1 if a trajectory breaks a limit by over 0.1%.
"""

import json
import sys

import numpy as np
import toppra
import yaml
from numpy.typing import NDArray

Array = NDArray[np.float64]


def toppra_seconds(knots: Array, rows: Array, limits: list[Array]) -> float:
    """The least duration along the cubic spline through `rows`."""
    bounds = [np.stack([-limit, limit], axis=1) for limit in limits]
    constraints = [
        toppra.constraint.JointVelocityConstraint(bounds[0]),
        toppra.constraint.JointAccelerationConstraint(bounds[1]),
    ]
    spline = toppra.SplineInterpolator(knots, rows)
    timed = toppra.algorithm.TOPPRA(constraints, spline).compute_trajectory()
    return float("nan") if timed is None else float(timed.duration)


def by_length(rows: Array) -> tuple[Array, Array]:
    """The distinct rows, each with its share of the way."""
    steps = np.linalg.norm(np.diff(rows, axis=0), axis=1)
    keep = np.concatenate([[True], steps > 1e-9])
    along = np.concatenate([[0.0], np.cumsum(steps)])
    return along[keep] / along[-1], rows[keep]


def greatest_share(times: Array, positions: Array, limits: list[Array]) -> float:
    """The greatest velocity or acceleration over its limit, by differences."""
    velocities = np.diff(positions, axis=0) / np.diff(times)[:, None]
    accelerations = 2 * np.diff(velocities, axis=0) / (times[2:] - times[:-2])[:, None]
    rates = zip([velocities, accelerations], limits)
    return max(float(np.max(np.abs(rate) / limit, initial=0)) for rate, limit in rates)


def main() -> int:
    with open(sys.argv[1], encoding="utf-8") as file:
        joints = yaml.safe_load(file)["joint_limits"]
    rows: list[list[float]] = []
    for result in map(json.loads, sys.stdin):
        if not result.get("duration"):
            continue
        keys = ["max_velocity", "max_acceleration"]
        limits = [np.array([joints[name][key] for name in result["joint_names"]]) for key in keys]
        times, positions = (np.array(result["trajectory"][key]) for key in ["times", "positions"])
        curve = positions[np.linspace(0, len(times) - 1, 200).astype(int)]
        spline = toppra_seconds(*by_length(np.array(result["path"])), limits)
        same_curve = toppra_seconds(*by_length(curve), limits) if len(rows) % 10 == 0 else np.nan
        share = greatest_share(times, positions, limits)
        rows.append([result["duration"], spline, same_curve, share, result["micros"]["timing"]])
    ours, spline, same_curve, share, micros = np.array(rows).T
    print(
        f"{len(rows)} trajectories: mean {ours.mean():.3f} s, median timing {np.median(micros):.0f} µs"
    )
    for name, theirs in [("a spline through the path", spline), ("our own curve", same_curve)]:
        both = ~np.isnan(theirs)
        print(f"over TOPP-RA on {name}: {ours[both].sum() / theirs[both].sum():.3f} ({both.sum()})")
    print(f"greatest share of a limit: {share.max():.6f}")
    return int(share.max() > 1.001)


if __name__ == "__main__":
    sys.exit(main())
