"""SciPy on the SIR model.

ode: odeint; R0 2.5, period 8.4, i0 1e-4, daily output for 150 days, at the loosest tolerances found
     that keep the error in i below 1e-6 on every day. Unit: one solve. Check: i at day 50 (0.218408).
fit: least_squares (Levenberg-Marquardt) around odeint, fitting prevalence to the 1978 boarding-school
     influenza from R0 3, period 2.2. Unit: one fit. Check: the fitted R0 (3.7642).
"""
import csv
import json
import os
import statistics
import sys
import time
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np
from scipy.integrate import odeint
from scipy.optimize import least_squares

DATA = Path(os.environ.get("EPIKIN_DATA", ".")) / "classic/influenza_england_1978_school.csv"


def prevalence(r0, period, i0, days, rtol, atol):
    beta, gamma = float(r0 / period), float(1 / period)

    def slope(y, t):
        s, i = y.tolist()
        incidence = beta * s * i
        return -incidence, incidence - gamma * i

    return odeint(slope, (1 - i0, i0), days, rtol=rtol, atol=atol)[:, 1]


def ode():
    days = np.arange(151.0)
    return lambda: prevalence(2.5, 8.4, 1e-4, days, 2e-6, 2e-10)[50]


def fit():
    with DATA.open() as file:
        in_bed = np.array([float(row["in_bed"]) for row in csv.DictReader(file)])
    days = np.arange(15.0)

    def residuals(p):
        return 763 * prevalence(p[0], p[1], 1 / 763, days, 2e-6, 2e-10)[1:] - in_bed

    return lambda: least_squares(residuals, (3, 2.2), method="lm").x[0]


WORKLOADS = {"ode": ("scipy-odeint", ode, 200), "fit": ("scipy-least-squares", fit, 10)}

if __name__ == "__main__":
    if len(sys.argv) != 2 or sys.argv[1] not in WORKLOADS:
        sys.exit("usage: sir_scipy.py ode|fit")
    peer, prepare, repeats = WORKLOADS[sys.argv[1]]
    work = prepare()
    seconds = []
    for _ in range(22):  # the first batch is the warm-up
        start = time.perf_counter()
        for _ in range(repeats):
            check = work()
        seconds.append((time.perf_counter() - start) / repeats)
    print(json.dumps({"peer": peer, "workload": sys.argv[1],
                      "seconds": statistics.median(seconds[1:]), "check": check}))
