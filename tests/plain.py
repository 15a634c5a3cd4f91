"""The model written as plainly as possible, with no tricks, to check the engine against."""

import numpy as np
from scipy.integrate import quad
from scipy.stats import norm


def voter_velocities(x, weight, reach):
    d = x[None, :] - x[:, None]
    return (np.maximum(1 - np.abs(d) / reach, 0) * d) @ weight


def share(x, weight, positions, k, loyalty, smoothing, turnout="gaussian"):
    """By quadrature."""
    c = positions[k]
    low = (positions[k - 1] + c) / 2 if k else x[0] - 12 * smoothing
    high = (positions[k + 1] + c) / 2 if k + 1 < len(positions) else x[-1] + 12 * smoothing

    def voting(at):
        z = abs(at - c) / loyalty
        density = weight @ np.exp(-(((at - x) / smoothing) ** 2) / 2) / (smoothing * np.sqrt(2 * np.pi))
        return density * np.exp(-z if turnout == "exponential" else -z * z / 2)

    breaks = [at for at in (c, *x) if low < at < high]
    return quad(voting, low, high, points=breaks, limit=2000, epsabs=1e-13, epsrel=1e-13)[0]


def gradients(x, weight, c, gamma, sigma):
    xi2 = gamma**2 + sigma**2
    s = gamma * sigma / np.sqrt(xi2)
    borders = np.concatenate(([-np.inf], (c[1:] + c[:-1]) / 2, [np.inf]))[:, None]
    d = x - c[:, None]
    mu = (gamma**2 * x + sigma**2 * c[:, None]) / xi2
    za, zb = (borders[:-1] - mu) / s, (borders[1:] - mu) / s
    bell = weight * gamma / np.sqrt(xi2) * np.exp(-(d**2) / (2 * xi2))
    inside = d / xi2 * (norm.cdf(zb) - norm.cdf(za))
    return (bell * (inside + (0.5 - sigma**2 / xi2) / s * (norm.pdf(zb) - norm.pdf(za)))).sum(axis=1)
