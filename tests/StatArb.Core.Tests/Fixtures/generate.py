#!/usr/bin/python3
"""Writes peers.json and market.csv: seeded inputs, and what other software makes of them.

Needs statsmodels, scikit-learn, pandas and the NumPy reference in ../shared. The tests need none of these.
"""
import json
import pathlib
import subprocess
import sys
import tempfile

import numpy as np
import pandas as pd
import statsmodels.api as sm
from sklearn.covariance import ledoit_wolf
from statsmodels.tsa.stattools import acovf, adfuller

HERE = pathlib.Path(__file__).resolve().parent
REFERENCE = HERE.parents[3] / "shared/reference/reference.py"
TRENDS = {"None": "n", "Constant": "c", "Linear": "ct"}
random = np.random.default_rng(2026)


def autoregression(n, coefficients):
    x = np.zeros(n + len(coefficients))
    for t in range(len(coefficients), len(x)):
        x[t] = np.dot(coefficients, x[t - len(coefficients):t][::-1]) + random.normal()
    return x[-n:]


def unit_roots(x):
    for trend, code in TRENDS.items():
        for selection, lags in [("Fixed", 0), ("Fixed", 3), ("Aic", None), ("Bic", None), ("Aic", 4)]:
            t, p, used, n, critical = adfuller(x, lags, code, None if selection == "Fixed" else selection)[:5]
            yield dict(trend=trend, selection=selection, lags=lags, expected=[t, p, used, n, *critical.values()])


def phillips_perron(x, lags=5):
    """The Z statistic, on statsmodels' regression and autocovariances."""
    fit = sm.OLS(np.diff(x), sm.add_constant(x[:-1])).fit()
    gamma = acovf(fit.resid, demean=False, nlag=lags, fft=False)
    long_run = gamma[0] + 2 * np.sum((1 - np.arange(1, lags + 1) / (lags + 1)) * gamma[1:])
    return np.sqrt(gamma[0] / long_run) * fit.tvalues[1] - (long_run - gamma[0]) / (2 * np.sqrt(long_run)) * fit.nobs * fit.bse[1] / np.sqrt(fit.scale)


def market(days=130, stocks=36):
    factors = random.normal(0, [0.012, 0.006, 0.005], (days, 3))
    loadings = np.column_stack([random.uniform(0.6, 1.4, stocks), random.normal(size=(stocks, 2))])
    spreads = np.column_stack([0.01 * autoregression(days + 1, [rho]) for rho in np.linspace(0.5, 1, stocks)])
    returns = np.column_stack([factors @ loadings.T + np.diff(spreads, axis=0), factors[:, 0]])
    dates = pd.bdate_range("2020-01-01", periods=days, name="date")
    return pd.DataFrame(100 * np.cumprod(1 + returns, 0), dates, [f"S{i}" for i in range(stocks)] + ["INDEX"]).round(2)


def backtest(**settings):
    flags = [word for name, value in settings.items() for word in (f"--{name.replace('_', '-')}", str(value)) if word != "True"]
    with tempfile.TemporaryDirectory() as out:
        subprocess.run([sys.executable, REFERENCE, HERE / "market.csv", "--out", out, *flags], check=True, capture_output=True)
        wealth = pd.read_csv(f"{out}/wealth.csv", index_col=0, float_precision="round_trip")
        tickers = [" ".join(json.loads(line)["tickers"]) for line in open(f"{out}/windows.jsonl")]
    return dict(settings=settings, wealth=list(wealth.iloc[-1]), tickers=tickers)


series = [x.round(4) for x in (
    autoregression(220, [0.9]), autoregression(120, [1.0]), autoregression(150, [1.2, -0.6, 0.3]), autoregression(41, [0.3]),
    500 + 0.8 * np.arange(100) + autoregression(100, [0.7, 0.1]), autoregression(60, [1.05]))]
samples = [(random.normal(size=(n, p)) @ random.normal(size=(p, p)) + 3).round(3) for n, p in [(40, 6), (5, 9), (12, 1), (30, 2)]]
market().to_csv(HERE / "market.csv")
peers = dict(
    series=[dict(values=list(x), dickeyFuller=list(unit_roots(x)), phillipsPerron=phillips_perron(x)) for x in series],
    samples=[dict(rows=x.tolist(), covariance=ledoit_wolf(x)[0].tolist(), shrinkage=ledoit_wolf(x)[1]) for x in samples],
    backtests=[
        backtest(train=60, test=15, factors=3, max_stocks=8, benchmark="INDEX"),
        backtest(train=30, test=7, factors=2, max_stocks=5, gamma=-200, rate=0.04),
        backtest(train=80, test=10, factors=4, max_stocks=3, benchmark="INDEX", survivorship=True, hedge_risk=0.3),
        backtest(train=50, test=20, factors=3, max_stocks=12, benchmark="INDEX", gamma=-300, cost_bps=7, delay=2),
    ])
(HERE / "peers.json").write_text(json.dumps(peers, separators=(",", ":")) + "\n")
