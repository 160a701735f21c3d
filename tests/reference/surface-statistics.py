"""The statistics of a grid of numbers by NumPy and SciPy. Takes its path, and requests as JSON on stdin."""
import json
import sys

import numpy as np
from scipy import optimize, spatial, special, stats

grid = np.loadtxt(sys.argv[1])
request = json.load(sys.stdin)
values = grid.ravel()


def pdf(options):
    bins = options.get("bins", 50)
    low, high = options.get("min", values.min()), options.get("max", values.max())
    if "edges" in options:
        bins = options["edges"]
    elif options.get("scale") == "log" and low > 0:
        bins = np.geomspace(low, high, bins + 1)
    elif options.get("scale") == "log":
        bins = np.interp(np.geomspace(1, 100, bins + 1), [1, 100], [low, high])
    density, edges = np.histogram(values, bins, (low, high), True, options.get("weights"))
    places = {"left": edges[:-1], "centre": (edges[:-1] + edges[1:]) / 2, "right": edges[1:]}
    return {"density": density, "edges": edges, "value": places[options.get("abscissa", "centre")]}


def autocorrelation(lines):
    n = lines.shape[1]
    pieces = [[(z[: n - k], z[k:]) for z in lines] for k in range(n // 4)]
    return [np.mean([np.corrcoef(a, b)[0, 1] for a, b in lag if np.ptp(a) and np.ptp(b)]) for lag in pieces]


def matern(u, nu):
    x = 4 * np.sqrt(nu) * u
    return 1 - 2 * (x / 2) ** nu * special.kv(nu, x) / special.gamma(nu)


MODELS = {
    "spherical": lambda u, _: np.where(u < 1, 1.5 * u - 0.5 * u**3, 1),
    "exponential": lambda u, _: 1 - np.exp(-3 * u),
    "gaussian": lambda u, _: 1 - np.exp(-4 * u**2),
    "cubic": lambda u, _: np.where(u < 1, 7 * u**2 - 8.75 * u**3 + 3.5 * u**5 - 0.75 * u**7, 1),
    "stable": lambda u, s: 1 - np.exp(-3 * u**s),
    "matern": matern,
}


def variogram(options):
    corner = grid[: request["corner"], : request["corner"]]
    distances = spatial.distance.pdist(np.argwhere(np.isfinite(corner)))
    halves = spatial.distance.pdist(corner.reshape(-1, 1), "sqeuclidean") / 2
    edges = np.linspace(0, options["maxLag"], options["lags"] + 1)
    lag, gamma = stats.binned_statistic(distances, [distances, halves], "mean", edges).statistic
    pairs = np.histogram(distances, edges)[0]
    weights = pairs / pairs.sum() if options["weighted"] else np.full(len(lag), 1 / len(lag))
    fits = {}
    for name, rise in MODELS.items():
        def residuals(p):
            nugget = p[2] if options["nugget"] else 0
            return np.sqrt(weights) * (nugget + p[1] * rise(lag / p[0], p[3]) - gamma)

        bounds = [1e-3, 0, 0, 0.1], [edges[-1], gamma.max(), gamma.max(), 2 if name == "stable" else 20]
        starts = [[share * edges[-1], 0.9 * gamma.max(), 0.1, 1] for share in (0.3, 0.9)]
        tight = {"xtol": 1e-14, "ftol": 1e-14, "gtol": 1e-14, "method": "dogbox"}
        best = min((optimize.least_squares(residuals, p, bounds=bounds, **tight) for p in starts), key=lambda r: r.cost)
        fits[name] = {"range": best.x[0], "sill": best.x[1], "misfit": np.sqrt(2 * best.cost)}
    return {"lag": lag, "semivariance": gamma, "fits": fits}


answer = {
    "moments": [values.mean(), values.var(), stats.skew(values), stats.kurtosis(values)],
    "sorted": np.sort(values),
    "pdfs": [pdf(options) for options in request["pdfs"]],
    "x": autocorrelation(grid),
    "y": autocorrelation(grid.T),
    "matern": [matern(u, nu) for u, nu in request["matern"]],
    "variograms": [variogram(options) for options in request["variograms"]],
}
print(json.dumps(answer, default=np.ndarray.tolist))
