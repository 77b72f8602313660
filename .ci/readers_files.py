"""Writes, into the current folder, the files that the docs' commands suppose their reader to have."""
import os

import numpy as np
import pandas as pd

random = np.random.default_rng(1)
dates = pd.bdate_range("2020-01-01", periods=700, name="date")
stocks = ["KO", "PEP", "XOM", "CVX", "AAPL", "MSFT", *(f"S{number:02}" for number in range(24))]

# Each stock is the market plus a spread that reverts.
market = np.cumsum(random.normal(0.0003, 0.01, len(dates)))
spreads = np.zeros((len(dates), len(stocks)))
for day in range(1, len(dates)):
    spreads[day] = 0.9 * spreads[day - 1] + random.normal(0, 0.01, len(stocks))

prices = pd.DataFrame(100 * np.exp(market[:, None] + spreads), dates, stocks).assign(SPY=300 * np.exp(market)).round(4)
prices.to_csv("prices.csv")
os.makedirs("downloads", exist_ok=True)
for ticker in stocks[:3]:
    prices[ticker].rename("Adj Close").to_csv(f"downloads/{ticker}.csv")

(prices * 1e6).round().to_csv("traded.csv")
by_ticker = pd.Index(stocks, name="ticker")
pd.DataFrame({"shares": 100}, by_ticker[:4]).to_csv("holdings.csv")
pd.DataFrame({"sector": ["Staples", "Energy", "Technology"] * 10}, by_ticker).to_csv("sectors.csv")
pd.DataFrame({"cost_bps": 5, "borrow_fee": 0.005}, by_ticker).to_csv("costs.csv")
pd.DataFrame({"first": "2020-01-01", "last": None}, by_ticker).to_csv("members.csv")
