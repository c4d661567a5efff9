#!/usr/bin/env python3
"""What a call from Python adds to the planner's time, and what a second thread gains.

    python_calls.py ROBOT.urdf ROBOT.srdf GROUP PROBLEMS

It needs the package `pathlore`, built for release.
"""

import statistics
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pathlore

SEEDS = 20


def main() -> None:
    urdf, srdf, group, problems = sys.argv[1:]
    warnings.simplefilter("ignore", pathlore.PathloreWarning)
    robot, queries = pathlore.Robot(urdf, srdf, group), []
    for file in sorted(Path(problems).rglob("scene*.yaml")):
        scene = pathlore.Scene.load(file)
        found = pathlore.plan(
            robot, scene, request=file.with_name(file.name.replace("scene", "request"))
        )
        if found:
            queries.append((scene, found.path[0], found.path[-1]))

    def run(seed: int) -> list[tuple[float, float]]:
        """The microseconds of each call in the planner, and outside it."""
        times = []
        for query in queries:
            began = time.perf_counter()
            result = pathlore.plan(robot, *query, seed=seed, time_limit=1.0)
            whole, inside = 1e6 * (time.perf_counter() - began), sum(result.micros.values())
            times.append((inside, whole - inside))
        return times

    def seconds(threads: int) -> float:
        with ThreadPoolExecutor(threads) as pool:
            began = time.perf_counter()
            list(pool.map(run, range(SEEDS)))
            return time.perf_counter() - began

    seconds(2)
    inside, added = (
        statistics.median(it) for it in zip(*(pair for seed in range(SEEDS) for pair in run(seed)))
    )
    gains = sorted(seconds(1) / seconds(2) for _ in range(7))
    print(f"a call: {inside:.0f} µs in the planner, and {added:.1f} µs more")
    print(
        f"two threads: {gains[3]:.2f} times the throughput ({gains[0]:.2f} to {gains[-1]:.2f} in 7 rounds)"
    )


if __name__ == "__main__":
    main()
