"""Baseline: Adams-Bashforth-Moulton predictor-corrector in NumPy, O(n^2), for the Caputo SIR model.

Workload: caputo (order 0.7, 150 days; the first sir-caputo entry of test/reference/trajectories.json).
Unit: one solve, weights included. The step is the longest whole fraction of a day that keeps S, I
and R within 1e-4 of that entry: 1/5 with two corrector passes per step, or 1/39 with the textbook
single pass (second argument `once`). Check: I at day 30 (0.3930).
"""
import json
import math
import os
import statistics
import sys
import time

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

ORDER, BETA, GAMMA, BIRTH, DEATH = 0.7, 5 / 8.4, 1 / 8.4, 0.002, 0.001
DAYS = 150


def slope(y):
    s, i, r = y.tolist()
    incidence = BETA * s * i
    return BIRTH - incidence - DEATH * s, incidence - (GAMMA + DEATH) * i, GAMMA * i - DEATH * r


def solve(per_day, corrections):
    a, n, h = ORDER, DAYS * per_day, 1 / per_day
    k = np.arange(n + 2.0)
    c = h**a / math.gamma(a + 2)
    # Weights are stored oldest first, so that each memory term is one matrix-vector product.
    predictor = (np.diff(k**a) * h**a / math.gamma(a + 1))[::-1].copy()
    corrector = (np.diff(k ** (a + 1), 2) * c)[::-1].copy()
    y0 = np.array([1 - 1e-4, 1e-4, 0])
    y, f = np.empty((n + 1, 3)), np.empty((3, n + 1))
    y[0], f[:, 0] = y0, slope(y0)
    base = y0 + np.outer(c * (k ** (a + 1) - (k - a) * (k + 1) ** a), f[:, 0])
    for j in range(n):
        new = y0 + f[:, : j + 1] @ predictor[n - j :]
        memory = base[j] + f[:, 1 : j + 1] @ corrector[n - j :]
        for _ in range(corrections):
            new = memory + c * np.array(slope(new))
        y[j + 1], f[:, j + 1] = new, slope(new)
    return y[::per_day]


if __name__ == "__main__":
    if sys.argv[1:] not in (["caputo"], ["caputo", "once"]):
        sys.exit("usage: caputo_numpy.py caputo [once]")
    peer, settings = ("numpy-abm-once", (39, 1)) if sys.argv[2:] else ("numpy-abm", (5, 2))
    solve(*settings)
    seconds = []
    for _ in range(15):
        start = time.perf_counter()
        states = solve(*settings)
        seconds.append(time.perf_counter() - start)
    print(json.dumps({"peer": peer, "workload": "caputo",
                      "seconds": statistics.median(seconds), "check": states[30, 1]}))
