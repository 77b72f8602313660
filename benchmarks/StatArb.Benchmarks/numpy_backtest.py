"""The paper's four portfolios in vectorised NumPy, as a peer for speed. Prints the seconds of computing, without reading or writing."""
import argparse
import os
import time

import numpy as np
import pandas as pd
from scipy import linalg
from sklearn.covariance import ledoit_wolf

YEAR, RATE, GAMMA, FACTORS, STOCKS = 252, 0.01, -70, 6, 15
ONE_PERCENT = -2.56461663  # the Dickey–Fuller statistic, without a constant, whose p-value is 0.01


def equations(m, noise, speed, level, drift, gamma):
    """A, Q, P, f and h, for Σ2 = Σ3 = noise."""
    tilted = gamma / (1 - gamma) * m
    hedge = noise @ tilted
    q, p = 2 * (hedge @ noise + noise), np.outer(speed, speed) * tilted / 2
    return -(hedge + np.eye(len(m))) * speed, (q + q.T) / 2, (p + p.T) / 2, 2 * (hedge @ drift + speed * level), speed * (tilted @ drift)


def stationary(a, q, p, f, h):
    c = -linalg.solve_continuous_are(a, linalg.cholesky(q, lower=True), -p, np.eye(len(f)))
    return c, np.linalg.solve(a.T + c @ q, h - c @ f)


def portfolios(returns, count):
    scale = 1 / returns.std(axis=0)
    x = (returns - returns.mean(axis=0)) * scale
    wide = len(x) < x.shape[1]
    size = min(x.shape)
    _, top = linalg.eigh(x @ x.T if wide else x.T @ x, subset_by_index=(size - count, size - 1), check_finite=False)
    omega = scale[:, None] * np.flip(x.T @ top if wide else top, axis=1)
    return omega / omega.sum(axis=0)


def trade(past, future, market_mean):
    """Each strategy's return above the interest on each day of the future."""
    omega = portfolios(past, FACTORS)
    factors = past @ omega
    demeaned = factors - factors.mean(axis=0)
    beta = past.T @ demeaned / np.sum(demeaned**2, axis=0)
    alpha = past.mean(axis=0) - beta @ factors.mean(axis=0)
    errors = past - alpha - factors @ beta.T
    spreads = np.cumsum(errors, axis=0)

    def dot(x, y):
        return np.einsum("ij,ij->j", x, y)

    level, lagged, change = spreads.mean(axis=0), spreads[:-1], errors[1:]
    around = spreads - level
    rho = dot(around[:-1], around[1:]) / dot(around, around)
    r = dot(lagged, change) / np.sqrt(dot(lagged, lagged) * dot(change, change))
    usable = (r * np.sqrt((len(change) - 1) / (1 - r * r)) <= ONE_PERCENT) & (0 < rho) & (rho < 1)
    picks = np.argsort(np.where(usable, rho, 1))[:min(STOCKS, usable.sum())]
    gains = np.zeros((len(future), 4))
    if not len(picks):
        return gains

    beta, alpha, level, speed = beta[picks], alpha[picks], level[picks], -YEAR * np.log(rho[picks])
    noise = YEAR * errors[:, picks].T @ errors[:, picks] / (len(past) - 1)
    risk = YEAR * beta @ ledoit_wolf(factors)[0] @ beta.T + noise + np.diag(YEAR * past[:, picks].var(axis=0, ddof=1) - noise.diagonal())
    drift = YEAR * alpha + beta @ np.r_[YEAR * market_mean, [RATE] * (FACTORS - 1)] + speed * level - RATE
    steps = future[:, picks] - alpha - future @ omega @ beta.T
    z = np.vstack([0 * level, np.cumsum(steps[:-1], axis=0)])
    for column, allowed in ((0, np.eye(len(picks))), (2, linalg.qr(beta)[0][:, FACTORS:])):
        if allowed.size:
            m = allowed @ np.linalg.solve(allowed.T @ risk @ allowed, allowed.T)
            c, b = stationary(*equations(m, noise, speed, level, drift, GAMMA))
            for k, premium in enumerate((drift - z * speed, drift - z * speed + (2 * z @ c + b) @ noise)):
                gains[:, column + k] = np.sum(premium @ m * (future[:, picks] - RATE / YEAR), axis=1) / (1 - GAMMA)
    return gains


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prices")
    parser.add_argument("--benchmark", required=True)
    parser.add_argument("--survivorship", action="store_true")
    parser.add_argument("--train", type=int, default=220)
    parser.add_argument("--test", type=int, default=15)
    parser.add_argument("--out", required=True)
    args = parser.parse_args()
    frame = pd.read_csv(args.prices, index_col=0).dropna(axis="columns").pct_change()[1:]
    index, stocks = frame[args.benchmark].values, frame.drop(columns=args.benchmark).values.copy(order="C")

    start = time.perf_counter()
    if args.survivorship:
        stocks -= np.polynomial.polynomial.polyfit(index, stocks @ portfolios(stocks, 1).ravel(), 1)[0]
    excess = np.vstack([trade(stocks[t - args.train:t], stocks[t:t + args.test], index[t - args.train:t].mean()) for t in range(args.train, len(stocks), args.test)])
    curves = np.cumprod(np.clip(1 + RATE / YEAR + excess, 0, None), axis=0)
    print(time.perf_counter() - start)

    os.makedirs(args.out, exist_ok=True)
    names = [f"{constraint}-{policy}" for constraint in ("unconstrained", "neutral") for policy in ("myopic", "optimal")]
    pd.DataFrame(curves, frame.index[args.train:], names).to_csv(os.path.join(args.out, "wealth.csv"))
