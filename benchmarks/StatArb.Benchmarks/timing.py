"""How a peer script is timed and called: SCRIPT FUNCTION INPUT.json prints the function's seconds and answer."""
import json
import sys
import time

import numpy as np


def best(work, budget=2, at_least=3):
    """The seconds of the fastest call in about this long, and of at least so many, and the work's answer."""
    began = time.perf_counter()
    times = []
    while len(times) < at_least or time.perf_counter() - began < budget:
        start = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - start)
    return min(times), answer


def serve(functions):
    """Calls the function named on the command line. It returns its seconds, and a number or a few."""
    with open(sys.argv[2], encoding="utf8") as file:
        seconds, answer = functions[sys.argv[1]](json.load(file))
    print(json.dumps({"seconds": seconds, "answer": np.ravel(answer).astype(float).tolist()}))
