"""The broad strategy, traded by the optimizer with proportional costs and a position limit, in vectorised NumPy.

It is a peer for speed, for tables without gaps.
"""
import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.linalg.lapack import dposv

from numpy_backtest import GAMMA, RATE, TEST, TRAIN, YEAR, column_dots, portfolios

MOST_FACTORS = 15
HORIZON = 5
AVERSION = (1 - GAMMA) * HORIZON
FADE = 2 ** (-1 / 5)
MEMORY = 2 ** (-1 / 756)
PROBATION = 60
COST = 5e-4
MAX_POSITION = 0.1


def risk_model(past):
    """The factors' portfolios and loadings, as columns, and the stocks' own variances."""
    centred = past - past.mean(axis=0)
    omega = portfolios(centred, min(MOST_FACTORS, int(np.sqrt(past.shape[1]))))
    factors = centred @ omega
    unit = np.sqrt((len(past) - 1) / column_dots(factors, factors))
    loadings = centred.T @ (factors * unit) / (len(past) - 1)
    own = np.sqrt(column_dots(centred, centred) / (len(past) - 1) - np.sum(loadings**2, axis=1))
    return omega * unit, loadings, np.maximum(own, np.median(own) / 2) ** 2


def directions(rows, omega, loadings, own):
    """The direction at the last close of training and at each close after it, and its variance."""
    most = 3 * np.sqrt(own)
    surprises = np.clip(rows - rows @ omega @ loadings.T, -most, most)
    age = np.arange(TRAIN - 1, len(rows))[:, None] - np.arange(len(rows))
    reversal = -np.where(age >= 0, FADE**age, 0) @ surprises
    scaled = loadings.T / own
    inner = cho_factor(scaled @ loadings + np.eye(len(scaled)), check_finite=False)
    direction = reversal / own - cho_solve(inner, scaled @ reversal.T, check_finite=False).T @ scaled
    return direction, np.sum(direction * reversal, axis=1)


def rebalance(target, held, loadings, stiffness, prices):
    """The best weights, by Newton's method on the factors' prices, and those prices, to start from tomorrow."""
    pull = stiffness * (target - held)
    exposure = target @ loadings

    def respond(prices):
        force = pull - loadings @ prices
        wanted = held + (force - np.clip(force, -COST, COST)) / stiffness
        weights = np.clip(wanted, -MAX_POSITION, MAX_POSITION)
        trade = weights - held
        dual = prices @ (prices / (2 * AVERSION) + exposure - held @ loadings)
        dual += trade @ (force - stiffness * trade / 2) - COST * np.abs(trade).sum()
        return weights, (weights == wanted) & (trade != 0), dual

    weights, free, dual = respond(prices)
    for _ in range(200):
        slope = prices / AVERSION + exposure - weights @ loadings
        if np.abs(slope).max() < 1e-13:
            return weights, prices
        rows = loadings[free]
        step = dposv(rows.T / stiffness[free] @ rows + np.eye(len(prices)) / AVERSION, -slope)[1]
        before = dual
        while True:
            weights, free, dual = respond(prices + step)
            if dual <= before + 1e-4 * (slope @ step) + 1e-15:
                break
            step /= 2
        prices = prices + step
    raise RuntimeError("Newton's method did not converge.")


def final_wealth(stocks):
    held = np.zeros(stocks.shape[1])
    lingering = np.zeros(stocks.shape[1])
    payoff = variance = 0
    wealth = 1
    for start in range(TRAIN, len(stocks), TEST):
        future = stocks[start:start + TEST]
        omega, loadings, own = risk_model(stocks[start - TRAIN:start])
        ahead = directions(stocks[start - TRAIN:start + len(future) - 1], omega, loadings, own)
        stiffness = AVERSION * own
        prices = np.zeros(loadings.shape[1])
        for day, (returns, direction, risk) in enumerate(zip(future, *ahead), start - TRAIN):
            trust = max(payoff / variance, 0) if day >= PROBATION else 0
            weights, prices = rebalance(trust / AVERSION * direction, held, loadings, stiffness, prices)
            growth = 1 + weights @ returns + (1 - weights.sum()) * RATE / YEAR - COST * np.abs(weights - held).sum()
            held = weights * (1 + returns) / growth
            wealth *= growth
            lingering = (1 - 1 / HORIZON) * lingering + direction
            payoff = MEMORY * payoff + lingering @ returns
            variance = MEMORY * variance + risk
    return wealth
