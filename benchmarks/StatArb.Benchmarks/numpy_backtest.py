"""The paper's four portfolios in vectorised NumPy, as a peer for speed. It uses the tickers that have every price."""
import argparse
import os

import numpy as np
import pandas as pd
from scipy import linalg
from sklearn.covariance import ledoit_wolf

YEAR = 252
RATE = 0.01
GAMMA = -70
TRAIN = 220
TEST = 15
FACTORS = 6
STOCKS = 15
ONE_PERCENT = -2.56461663  # the Dickey–Fuller statistic, without a constant, whose p-value is 0.01
NAMES = ["unconstrained-myopic", "unconstrained-optimal", "neutral-myopic", "neutral-optimal"]


def read(path, benchmark):
    """The dates, the stocks' returns and the benchmark's."""
    frame = pd.read_csv(path, index_col=0).dropna(axis="columns").pct_change()[1:]
    return frame.index, frame.drop(columns=benchmark).values.copy(order="C"), frame[benchmark].values


def column_dots(x, y):
    return np.einsum("ij,ij->j", x, y)


def equations(m, noise, speed, level, drift, gamma):
    """A, Q, P, f and h, for Σ2 = Σ3 = noise."""
    tilted = gamma / (1 - gamma) * m
    hedge = noise @ tilted
    a = -(hedge + np.eye(len(m))) * speed
    q = 2 * (hedge @ noise + noise)
    p = np.outer(speed, speed) * tilted / 2
    return a, (q + q.T) / 2, (p + p.T) / 2, 2 * (hedge @ drift + speed * level), speed * (tilted @ drift)


def stationary(a, q, p, f, h):
    c = -linalg.solve_continuous_are(a, np.linalg.cholesky(q), -p, np.eye(len(f)))
    return c, np.linalg.solve(a.T + c @ q, h - c @ f)


def portfolios(centred, count):
    """Eigenportfolios as columns, from the smaller Gram matrix and only the eigenvectors that are wanted."""
    scale = column_dots(centred, centred) ** -0.5
    x = centred * scale
    wide = len(x) < x.shape[1]
    size = min(x.shape)
    gram = x @ x.T if wide else x.T @ x
    _, top = linalg.eigh(gram.T, subset_by_index=(size - count, size - 1), check_finite=False, overwrite_a=True)
    omega = scale[:, None] * np.flip(x.T @ top if wide else top, axis=1)
    return omega / omega.sum(axis=0)


def screen(errors):
    """The fastest spreads that pass the test, with their means and speeds."""
    spreads = np.cumsum(errors, axis=0)
    level = spreads.mean(axis=0)
    around = spreads - level
    rho = column_dots(around[:-1], around[1:]) / column_dots(around, around)
    lagged, change = spreads[:-1], errors[1:]
    r = column_dots(lagged, change) / np.sqrt(column_dots(lagged, lagged) * column_dots(change, change))
    usable = (r * np.sqrt((len(change) - 1) / (1 - r * r)) <= ONE_PERCENT) & (0 < rho) & (rho < 1)
    picks = np.argsort(np.where(usable, rho, 1))[:min(STOCKS, usable.sum())]
    return picks, level[picks], -YEAR * np.log(rho[picks])


def trade(past, future, market_mean):
    """Each strategy's return above the interest on each day of the future."""
    means = past.mean(axis=0)
    centred = past - means
    omega = portfolios(centred, FACTORS)
    factors = centred @ omega
    beta = centred.T @ factors / column_dots(factors, factors)
    errors = centred - factors @ beta.T
    picks, level, speed = screen(errors)
    gains = np.zeros((len(future), len(NAMES)))
    if not len(picks):
        return gains

    beta, errors, ahead = beta[picks], errors[:, picks], future[:, picks]
    alpha = means[picks] - beta @ (means @ omega)
    noise = YEAR * errors.T @ errors / (len(past) - 1)
    explained = YEAR * past[:, picks].var(axis=0, ddof=1) - noise.diagonal()
    risk = YEAR * beta @ ledoit_wolf(factors, assume_centered=True)[0] @ beta.T + noise + np.diag(explained)
    drift = YEAR * alpha + beta @ np.r_[YEAR * market_mean, [RATE] * (FACTORS - 1)] + speed * level - RATE
    steps = ahead - alpha - future @ omega @ beta.T
    z = np.vstack([0 * level, np.cumsum(steps[:-1], axis=0)])
    for column, allowed in ((0, np.eye(len(picks))), (2, linalg.qr(beta)[0][:, FACTORS:])):
        if allowed.size:
            m = allowed @ np.linalg.solve(allowed.T @ risk @ allowed, allowed.T)
            c, b = stationary(*equations(m, noise, speed, level, drift, GAMMA))
            myopic = drift - z * speed
            for k, premium in enumerate((myopic, myopic + (2 * z @ c + b) @ noise)):
                gains[:, column + k] = np.sum(premium @ m * (ahead - RATE / YEAR), axis=1) / (1 - GAMMA)
    return gains


def without_survivorship_drift(stocks, index):
    first = stocks @ portfolios(stocks - stocks.mean(axis=0), 1).ravel()
    return stocks - np.polynomial.polynomial.polyfit(index, first, 1)[0]


def wealth(stocks, index):
    starts = range(TRAIN, len(stocks), TEST)
    excess = np.vstack([trade(stocks[t - TRAIN:t], stocks[t:t + TEST], index[t - TRAIN:t].mean()) for t in starts])
    return np.cumprod(np.clip(1 + RATE / YEAR + excess, 0, None), axis=0)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prices")
    parser.add_argument("--benchmark", required=True)
    parser.add_argument("--out", required=True)
    args = parser.parse_args()
    dates, stocks, index = read(args.prices, args.benchmark)
    os.makedirs(args.out, exist_ok=True)
    pd.DataFrame(wealth(stocks, index), dates[TRAIN:], NAMES).to_csv(os.path.join(args.out, "wealth.csv"))


if __name__ == "__main__":
    main()
