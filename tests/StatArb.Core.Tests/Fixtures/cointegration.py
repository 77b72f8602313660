#!/usr/bin/python3
"""Writes cointegration.json: seeded series, and what statsmodels and SciPy make of them. The tests need neither."""
import itertools
import json
import pathlib
import warnings

import numpy as np
import statsmodels
import statsmodels.api as sm
from scipy.linalg import subspace_angles
from statsmodels.tsa.adfvalues import mackinnoncrit, mackinnonp
from statsmodels.tsa.stattools import coint, kpss
from statsmodels.tsa.vector_ar.vecm import VECM, coint_johansen, select_order

warnings.simplefilter("ignore")
ROWS = 240
TRENDS = {"None": "n", "Constant": "c", "Linear": "ct"}
DET_ORDERS = {"None": -1, "UnrestrictedConstant": 0, "Detrended": 1}
TEXTBOOK = {"None": "n", "RestrictedConstant": "ci", "UnrestrictedConstant": "co", "RestrictedTrend": "coli",
            "UnrestrictedTrend": "colo"}
random = np.random.default_rng(1987)


def autoregression(*coefficients):
    x = np.zeros(ROWS + len(coefficients))
    for t in range(len(coefficients), len(x)):
        x[t] = np.dot(coefficients, x[t - len(coefficients):t][::-1]) + 0.01 * random.normal()
    return x[-ROWS:]


# Log prices whose returns remember three days. The first follows the second, and the third the fourth and the fifth.
levels = np.column_stack([3 + np.cumsum(0.001 + autoregression(0.3, 0, -0.35)) for _ in range(12)])
levels[:, 0] = 1 + 0.8 * levels[:, 1] + autoregression(0.6, 0.5, -0.3)
levels[:, 2] = 0.5 * levels[:, 3] + 0.7 * levels[:, 4] + autoregression(0.8)
levels = levels.round(6)


def engle_granger(count, trend, lags, selection):
    y, x = levels[:, 0], levels[:, 1:count]
    statistic, p_value, critical = coint(y, x, TRENDS[trend], maxlag=lags,
                                         autolag=None if selection == "Fixed" else selection.lower())
    terms = [np.ones(ROWS), np.arange(ROWS)][:list(TRENDS).index(trend)]
    return dict(count=count, trend=trend, lags=lags, selection=selection, statistic=statistic, pValue=p_value,
                critical=None if trend == "None" else list(critical),
                coefficients=list(sm.OLS(y, np.column_stack([x, *terms])).fit().params))


def johansen(count, trend, lags):
    result = coint_johansen(levels[:, :count], DET_ORDERS[trend], lags)
    return dict(count=count, trend=trend, lags=lags, eigenvalues=list(result.eig), trace=list(result.lr1),
                maxEigenvalue=list(result.lr2), traceCritical=list(result.cvt[:, ::-1].flat),
                maxCritical=list(result.cvm[:, ::-1].flat), vectors=list((result.evec / result.evec[0]).T[:2].flat))


def textbook(trend, lags, count=5):
    """The eigenvalues as angles between subspaces, and the maximum-likelihood fits of rank 1 and 2."""
    x = levels[:, :count]
    changes, rows = np.diff(x, axis=0), ROWS - 1 - lags
    one, time = np.ones((rows, 1)), np.arange(rows)[:, None]
    inside = {"ci": [one], "coli": [time]}.get(TEXTBOOK[trend], [])
    outside = {"co": [one], "coli": [one], "colo": [one, time]}.get(TEXTBOOK[trend], [])
    given = outside + [changes[lags - i:-i] for i in range(1, lags + 1)]
    rest = lambda y: y - np.hstack(given) @ np.linalg.lstsq(np.hstack(given), y, rcond=None)[0] if given else y
    angles = subspace_angles(rest(np.hstack([x[lags:-1], *inside])), rest(changes[lags:]))
    first, second = (VECM(x, k_ar_diff=lags, coint_rank=r, deterministic=TEXTBOOK[trend]).fit() for r in (1, 2))
    return dict(count=count, trend=trend, lags=lags, eigenvalues=sorted(np.cos(angles) ** 2, reverse=True),
                beta=[*first.beta.flat, *first.det_coef_coint.flat], alpha=list(first.alpha.flat),
                impact=list((second.alpha @ second.beta.T).flat), likelihoodRatio=2 * (second.llf - first.llf))


def lag_order(count, most):
    orders = select_order(levels[:, :count], most, deterministic="co")
    return dict(count=count, most=most, Aic=int(orders.aic), Bic=int(orders.bic))


def stationarity(column, differenced, trend, lags):
    series = np.diff(levels[:, column]) if differenced else levels[:, column]
    statistic, p_value, used, critical = kpss(series, TRENDS[trend], "auto" if lags is None else lags)
    return dict(column=column, differenced=differenced, trend=trend, lags=lags, statistic=statistic, pValue=p_value,
                used=used, critical=[critical[level] for level in ("1%", "5%", "10%")])


def restricted_limits(trend, trials=20_000, steps=1000):
    """statsmodels has no critical values for a restricted term, so this simulates the statistics' limit in law."""
    generator = np.random.default_rng(1999)
    trace, largest = np.zeros((2, 12, trials))
    for trial in range(trials):
        shocks = generator.normal(size=(steps, 12))
        term = np.ones(steps) if trend == "RestrictedConstant" else np.arange(steps)
        walks = np.column_stack([term, np.cumsum(shocks, axis=0) - shocks])
        if trend == "RestrictedTrend":
            walks -= walks.mean(axis=0)
        projected = np.linalg.solve(np.linalg.cholesky(walks.T @ walks), walks.T @ shocks)
        for count in range(1, 13):
            roots = np.linalg.svd(projected[:count + 1, :count], compute_uv=False) ** 2
            trace[count - 1, trial], largest[count - 1, trial] = roots.sum(), roots[0]
    levels_of = lambda draws: list(np.quantile(draws[::-1], [0.99, 0.95, 0.9], axis=1).T.round(2).flat)
    return dict(count=12, trend=trend, lags=1, traceCritical=levels_of(trace), maxCritical=levels_of(largest))


STATISTICS = [-30, -15, -6, -4.5, -3.7, -3.3, -2.8, -2, -1, 0.5, 2]
cases = dict(
    statsmodels=statsmodels.__version__,
    series=levels.T.tolist(),
    engleGranger=[engle_granger(count, trend, *lags) for count, trend, lags in itertools.product(
        range(2, 7), TRENDS, [(0, "Fixed"), (1, "Fixed"), (None, "Aic"), (6, "Bic")])],
    statistics=STATISTICS,
    pValues=[dict(count=count, trend=trend, values=[mackinnonp(s, TRENDS[trend], count) for s in STATISTICS])
             for count in range(2, 7) for trend in TRENDS],
    largeCritical=[dict(count=count, trend=trend, values=list(mackinnoncrit(count, TRENDS[trend], ROWS - 1)))
                   for count in range(7, 13) for trend in ("Constant", "Linear")],
    johansen=[johansen(count, trend, lags) for trend in DET_ORDERS for count, lags in [(2, 1), (3, 4), (5, 2), (12, 1)]],
    textbook=[textbook(trend, lags) for trend in TEXTBOOK for lags in (0, 2)],
    restrictedLimits=[restricted_limits(trend) for trend in ("RestrictedConstant", "RestrictedTrend")],
    lagOrders=[lag_order(count, most) for count in (2, 3, 5, 8) for most in (2, 6)],
    kpss=[stationarity(*case) for case in itertools.product((0, 2, 6), (False, True), ("Constant", "Linear"), (None, 0, 40))],
)
lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(value)}" for name, value in cases.items())
(pathlib.Path(__file__).parent / "cointegration.json").write_text("{\n" + lines + "\n}\n")
