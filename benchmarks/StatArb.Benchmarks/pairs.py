"""The peer of the pair screen, a loop over statsmodels' coint, and the peak memory of a whole process."""
import subprocess
import sys
import time

import numpy as np
from statsmodels.tsa.stattools import coint

from timing import best, serve


def sample(job):
    """Tests some pairs with the screen's one lag. coint's default, a search by AIC, would be several times slower."""
    logs = np.log(job["prices"])
    return best(lambda: np.sum([coint(logs[i], logs[j], maxlag=1, autolag=None)[:2] for i, j in job["pairs"]], axis=0))


def peak_bytes(command):
    import resource  # Only Unix has it.
    began = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - began, unit * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss


if __name__ == "__main__":
    serve(globals())
