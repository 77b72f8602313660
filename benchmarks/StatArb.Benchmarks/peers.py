"""The jobs that NumPy, SciPy, pandas and statsmodels are timed on."""
import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp
from scipy.linalg.blas import dsyrk
from statsmodels.tsa.stattools import adfuller

from numpy_backtest import GAMMA, equations, read, stationary, wealth, without_survivorship_drift
from numpy_broad import final_wealth
from timing import best, serve


def backtest(job):
    _, stocks, index = read(job["prices"], job["benchmark"])
    return best(lambda: wealth(without_survivorship_drift(stocks, index), index)[-1], at_least=2)


def broad(job):
    _, stocks, _ = read(job["prices"], job["benchmark"])
    return best(lambda: final_wealth(stocks), at_least=2)


def system(model):
    precision = np.linalg.inv(model["sigma1"])
    return equations(precision, model["sigma3"], model["delta"], model["theta"], model["mu"], GAMMA)


def steady_state(model):
    model = {name: np.array(value) for name, value in model.items()}
    seconds, (c, b) = best(lambda: stationary(*system(model)), budget=1)
    return seconds, [np.trace(c), b.sum()]


def one_year(model):
    """The fastest of solve_ivp's methods and tolerances that gets a, b and C each to 1e-9."""
    model = {name: np.array(value) for name, value in model.items()}
    a, q, p, f, h = system(model)
    d = len(f)
    premium = model["mu"] @ np.linalg.solve(model["sigma1"], model["mu"])
    constant = GAMMA / (1 - GAMMA) / 2 * premium + model["rate"] * GAMMA

    def slope(_, state):
        c, b = state[:d * d].reshape(d, d), state[d * d:-1]
        loop = c @ q + a.T
        growth = b @ q @ b / 4 + f @ b / 2 + np.vdot(model["sigma3"], c) + constant
        return np.concatenate([(loop @ c + c @ a + p).ravel(), loop @ b + c @ f - h, [growth]])

    def solve(method, tolerance):
        end = solve_ivp(slope, (0, 1), np.zeros(d * d + d + 1), method, rtol=tolerance, atol=tolerance).y[:, -1]
        return np.split(end, [d * d, d * d + d])

    exact = solve("DOP853", 3e-14)
    times = []
    for method in ("RK45", "DOP853", "LSODA"):
        for tolerance in 10.0 ** -np.arange(5, 13):
            parts = zip(solve(method, tolerance), exact)
            if all(np.linalg.norm(x - y) <= 1e-9 * np.linalg.norm(y) for x, y in parts):
                times.append(best(lambda: solve(method, tolerance), budget=0.5)[0])
                break
    return min(times), [np.trace(exact[0].reshape(d, d)), exact[1].sum(), exact[2][0]]


def dickey_fuller(spreads):
    spreads = np.array(spreads)
    return best(lambda: sum(adfuller(series, regression="c", autolag="AIC")[0] for series in spreads), at_least=2)


def gram(rows):
    x = np.array(rows)
    out = np.zeros((len(rows), len(rows)), order="F")
    by_numpy = best(lambda: (x @ x.T)[0, 0], budget=0.5)
    by_blas = best(lambda: dsyrk(1.0, x.T, c=out, trans=1, overwrite_c=1)[0, 0], budget=0.5)
    return min(by_numpy, by_blas)


def load(job):
    return best(lambda: pd.read_csv(job["prices"], index_col=0)[job["benchmark"]].iloc[-1])


if __name__ == "__main__":
    serve(globals())
