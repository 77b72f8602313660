"""Prints the comparisons in replication.md from the output of statarb: replication.py SWEEP_DIR BACKTEST_DIR PAPER_TABLES.csv"""
import sys

import numpy as np
import pandas as pd

ours, paper = (pd.read_csv(path).query("period == 'all'").set_index(["strategy", "train", "test"]) for path in (f"{sys.argv[1]}/sweep.csv", sys.argv[3]))
paper["sharpe"] = (paper.expected_return - 0.01) / paper.volatility
for strategy in ours.index.unique("strategy"):
    print(strategy)
    for column in ("volatility", "expected_return", "sharpe", "paper_sharpe", "max_drawdown"):
        a, b = paper.loc[strategy][column], ours.loc[strategy][column]
        print(f"  {column:16} median: paper {a.median():.3f}, ours {b.median():.3f}; correlation over the cells {a.corr(b):.2f}")

returns = pd.read_csv(f"{sys.argv[2]}/wealth.csv", index_col=0, parse_dates=True).pct_change().dropna()
quarters = returns.groupby(returns.index.to_period("Q"))
volatility = quarters.SPY.std()[quarters.size() > 40] * np.sqrt(252)
for label, signal in (("same", volatility), ("previous", volatility.shift().dropna())):
    thirds = pd.qcut(signal, 3).reindex(returns.index.to_period("Q")).values
    days = returns.groupby(thirds)
    print(f"By SPY's volatility in the {label} quarter: expected return, then Sharpe ratio")
    print((252 * days.mean()).round(3).to_string())
    print(((252 * days.mean() - 0.01) / (np.sqrt(252) * days.std())).round(2).to_string())
