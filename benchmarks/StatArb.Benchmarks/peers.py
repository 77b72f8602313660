"""Times one job in NumPy, SciPy, pandas or statsmodels: peers.py JOB INPUT.json prints [seconds, a number from the answer]."""
import json
import subprocess
import sys
import tempfile
import time

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp
from scipy.linalg.blas import dsyrk
from statsmodels.tsa.stattools import adfuller

from numpy_backtest import equations, stationary

GAMMA = -70


def best(work, budget=3, at_least=3):
    began, times = time.perf_counter(), []
    while len(times) < at_least or time.perf_counter() - began < budget:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def backtest(job):
    """The seconds that the script itself reports, which leave out starting Python and reading the file."""
    with tempfile.TemporaryDirectory() as out:
        def cell(pair):
            flags = ["--benchmark", job["benchmark"], "--survivorship", "--train", str(pair["train"]), "--test", str(pair["test"]), "--out", out]
            return float(subprocess.check_output([sys.executable, job["script"], job["prices"], *flags]))
        seconds = min(sum(map(cell, job["pairs"])) for _ in range(job["repeats"]))
        return seconds, pd.read_csv(f"{out}/wealth.csv")["unconstrained-optimal"].iloc[-1]


def system(model):
    return equations(np.linalg.inv(model["sigma1"]), model["sigma3"], model["delta"], model["theta"], model["mu"], GAMMA)


def steady_state(model):
    model = {name: np.array(value) for name, value in model.items()}
    seconds, (c, b) = best(lambda: stationary(*system(model)))
    return seconds, np.trace(c) + b.sum()


def one_year(model):
    """The fastest of solve_ivp's methods and tolerances that gets a, b and C each to 1e-9."""
    model = {name: np.array(value) for name, value in model.items()}
    a, q, p, f, h = system(model)
    d = len(f)
    constant = GAMMA / (1 - GAMMA) / 2 * model["mu"] @ np.linalg.solve(model["sigma1"], model["mu"]) + model["rate"] * GAMMA

    def slope(_, state):
        c, b = state[:d * d].reshape(d, d), state[d * d:-1]
        loop = c @ q + a.T
        growth = b @ q @ b / 4 + f @ b / 2 + np.vdot(model["sigma3"], c) + constant
        return np.concatenate([(loop @ c + c @ a + p).ravel(), loop @ b + c @ f - h, [growth]])

    def solve(method, tolerance):
        end = solve_ivp(slope, (0, 1), np.zeros(d * d + d + 1), method, rtol=tolerance, atol=tolerance).y[:, -1]
        return np.split(end, [d * d, d * d + d])

    exact, times = solve("DOP853", 3e-14), []
    for method in ("RK45", "DOP853", "LSODA"):
        for tolerance in 10.0 ** -np.arange(5, 13):
            if all(np.linalg.norm(x - y) <= 1e-9 * np.linalg.norm(y) for x, y in zip(solve(method, tolerance), exact)):
                times.append(best(lambda: solve(method, tolerance), 1)[0])
                break
    return min(times), np.trace(exact[0].reshape(d, d)) + exact[1].sum() + exact[2][0]


def dickey_fuller(spreads):
    spreads = np.array(spreads)
    return best(lambda: sum(adfuller(series, regression="c", autolag="AIC")[0] for series in spreads))


def gram(rows):
    x, out = np.array(rows), np.zeros((len(rows), len(rows)), order="F")
    return min(best(lambda: (x @ x.T)[0, 0]), best(lambda: dsyrk(1.0, x.T, c=out, trans=1, overwrite_c=1)[0, 0]))


def load(job):
    return best(lambda: pd.read_csv(job["prices"], index_col=0)[job["benchmark"]].iloc[-1])


if __name__ == "__main__":
    with open(sys.argv[2]) as file:
        print(json.dumps([float(number) for number in globals()[sys.argv[1]](json.load(file))]))
