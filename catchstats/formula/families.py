"""The distributions of a response, each with its link (McCullagh and Nelder 1989, chapter 2).

Throughout, `y` is the response, `mu` its mean, `eta` the linear predictor and `w` the prior weight.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from catchstats.formula.values import Floats, Mask

_TINY = float(np.finfo(float).eps)


@dataclass(frozen=True)
class Family(ABC):
    """What the families share, which includes the log link."""

    name: ClassVar[str]
    title: ClassVar[str]
    link_name: ClassVar[str] = "log"
    #: Whether the dispersion is estimated, so that tests are t and F.
    scaled: ClassVar[bool] = False
    #: Whether means take t intervals. emmeans gives the quasi-likelihood families normal ones.
    means_use_t: ClassVar[bool] = False
    discrete: ClassVar[bool] = False

    def link(self, mu: Floats) -> Floats:
        return np.log(mu)

    def mean(self, eta: Floats) -> Floats:
        return np.maximum(np.exp(np.minimum(eta, 700)), _TINY)

    def slope(self, mu: Floats) -> Floats:
        """The derivative of the mean by the linear predictor."""
        return mu

    def can_move(self, mu: Floats) -> Mask:
        """Which means are short of the limits that `mean` sets."""
        return mu > _TINY

    def start(self, y: Floats, w: Floats) -> Floats:
        return y + 0.1

    @abstractmethod
    def variance(self, mu: Floats) -> Floats:
        """The variance at a dispersion and a weight of one."""

    @abstractmethod
    def unit_deviance(self, y: Floats, mu: Floats) -> Floats:
        """Each row's part of the deviance, before its weight."""

    @abstractmethod
    def log_likelihood(self, y: Floats, mu: Floats, w: Floats, trials: Floats) -> float:
        """The log-likelihood of all the rows."""

    @abstractmethod
    def below(self, y: Floats, mu: Floats, w: Floats, dispersion: float) -> tuple[Floats, Floats]:
        """The probabilities of less than `y`, and of no more than `y`."""

    @abstractmethod
    def draw(self, mu: Floats, w: Floats, dispersion: float, rng: np.random.Generator) -> Floats:
        """One random response for each mean."""


def _y_log_ratio(y: Floats, mu: Floats) -> Floats:
    return y * np.log(np.maximum(y, 1e-300) / mu)


def _negative_binomial_below(y: Floats, mu: Floats, size: Floats | float) -> tuple[Floats, Floats]:
    share = size / (size + mu)
    less = special.betainc(size, np.maximum(y, _TINY), share)
    return np.where(y > 0, less, 0), special.betainc(size, y + 1, share)


def _poisson_draws(mu: Floats, rng: np.random.Generator) -> Floats:
    return rng.poisson(np.minimum(mu, 1e15)).astype(float)


@dataclass(frozen=True)
class Gaussian(Family):
    name, title, link_name = "gaussian", "Least squares", "identity"
    scaled = means_use_t = True

    def link(self, mu: Floats) -> Floats:
        return mu

    def mean(self, eta: Floats) -> Floats:
        return eta

    def slope(self, mu: Floats) -> Floats:
        return np.ones_like(mu)

    def variance(self, mu: Floats) -> Floats:
        return np.ones_like(mu)

    def unit_deviance(self, y: Floats, mu: Floats) -> Floats:
        return (y - mu) ** 2

    def log_likelihood(self, y: Floats, mu: Floats, w: Floats, trials: Floats) -> float:
        variance = w @ (y - mu) ** 2 / len(y)
        return float(np.log(w).sum() - len(y) * (np.log(2 * np.pi * variance) + 1)) / 2

    def below(self, y: Floats, mu: Floats, w: Floats, dispersion: float) -> tuple[Floats, Floats]:
        share = special.ndtr((y - mu) * np.sqrt(w / dispersion))
        return share, share

    def draw(self, mu: Floats, w: Floats, dispersion: float, rng: np.random.Generator) -> Floats:
        return rng.normal(mu, np.sqrt(dispersion / w))


@dataclass(frozen=True)
class Poisson(Family):
    name, title, discrete = "poisson", "Poisson", True

    def variance(self, mu: Floats) -> Floats:
        return mu

    def unit_deviance(self, y: Floats, mu: Floats) -> Floats:
        return 2 * (_y_log_ratio(y, mu) - (y - mu))

    def log_likelihood(self, y: Floats, mu: Floats, w: Floats, trials: Floats) -> float:
        if (np.abs(y - np.round(y)) > 1e-7).any():
            return np.nan
        return float(w @ (y * np.log(mu) - mu - special.gammaln(y + 1)))

    def below(self, y: Floats, mu: Floats, w: Floats, dispersion: float) -> tuple[Floats, Floats]:
        if dispersion > 1:  # The negative binomial with the same mean and variance stands in.
            return _negative_binomial_below(y * w, mu * w, mu * w / (dispersion - 1))
        return special.gammaincc(y * w, mu * w), special.gammaincc(y * w + 1, mu * w)

    def draw(self, mu: Floats, w: Floats, dispersion: float, rng: np.random.Generator) -> Floats:
        excess = dispersion - 1
        return _poisson_draws(rng.gamma(mu * w / excess, excess) if excess > 0 else mu * w, rng) / w


@dataclass(frozen=True)
class QuasiPoisson(Poisson):
    name, title, scaled = "quasipoisson", "Quasi-Poisson", True

    def log_likelihood(self, y: Floats, mu: Floats, w: Floats, trials: Floats) -> float:
        return np.nan


@dataclass(frozen=True)
class NegativeBinomial(Family):
    name, title, discrete = "negative_binomial", "Negative binomial", True
    theta: float = 1.0

    def variance(self, mu: Floats) -> Floats:
        return mu + mu**2 / self.theta

    def unit_deviance(self, y: Floats, mu: Floats) -> Floats:
        return 2 * (_y_log_ratio(y, mu) - (y + self.theta) * np.log1p((y - mu) / (mu + self.theta)))

    def log_likelihood(self, y: Floats, mu: Floats, w: Floats, trials: Floats) -> float:
        theta = self.theta
        ways = -special.betaln(theta, y + 1) - np.log(theta + y)
        return float(w @ (ways - theta * np.log1p(mu / theta) + y * np.log(mu / (mu + theta))))

    def below(self, y: Floats, mu: Floats, w: Floats, dispersion: float) -> tuple[Floats, Floats]:
        return _negative_binomial_below(y, mu, self.theta)

    def draw(self, mu: Floats, w: Floats, dispersion: float, rng: np.random.Generator) -> Floats:
        return _poisson_draws(rng.gamma(self.theta, mu / self.theta), rng)


@dataclass(frozen=True)
class Gamma(Family):
    name, title = "gamma", "Gamma"
    scaled = means_use_t = True

    def start(self, y: Floats, w: Floats) -> Floats:
        return y

    def variance(self, mu: Floats) -> Floats:
        return mu**2

    def unit_deviance(self, y: Floats, mu: Floats) -> Floats:
        return 2 * ((y - mu) / mu - np.log(y / mu))

    def log_likelihood(self, y: Floats, mu: Floats, w: Floats, trials: Floats) -> float:
        shape = w.sum() / (w @ self.unit_deviance(y, mu))  # R's estimate, not the maximum.
        scaled = shape * y / mu
        return float(w @ (shape * np.log(scaled) - scaled - np.log(y) - special.gammaln(shape)))

    def below(self, y: Floats, mu: Floats, w: Floats, dispersion: float) -> tuple[Floats, Floats]:
        share = special.gammainc(w / dispersion, w / dispersion * y / mu)
        return share, share

    def draw(self, mu: Floats, w: Floats, dispersion: float, rng: np.random.Generator) -> Floats:
        return rng.gamma(w / dispersion, mu * dispersion / w)


@dataclass(frozen=True)
class Binomial(Family):
    """`y` is a share, and `w` the number of trials."""

    name, title, link_name, discrete = "binomial", "Binomial", "logit", True

    def link(self, mu: Floats) -> Floats:
        return special.logit(mu)

    def mean(self, eta: Floats) -> Floats:
        return np.clip(special.expit(eta), _TINY, 1 - _TINY)

    def slope(self, mu: Floats) -> Floats:
        return mu * (1 - mu)

    def can_move(self, mu: Floats) -> Mask:
        return (mu > _TINY) & (mu < 1 - _TINY)

    def start(self, y: Floats, w: Floats) -> Floats:
        return (w * y + 0.5) / (w + 1)

    def variance(self, mu: Floats) -> Floats:
        return mu * (1 - mu)

    def unit_deviance(self, y: Floats, mu: Floats) -> Floats:
        return 2 * (_y_log_ratio(y, mu) + _y_log_ratio(1 - y, 1 - mu))

    def log_likelihood(self, y: Floats, mu: Floats, w: Floats, trials: Floats) -> float:
        n, k = np.round(trials), np.round(trials * y)
        ways = -special.betaln(k + 1, n - k + 1) - np.log(n + 1)
        return float(w / trials @ (ways + k * np.log(mu) + (n - k) * np.log1p(-mu)))

    def below(self, y: Floats, mu: Floats, w: Floats, dispersion: float) -> tuple[Floats, Floats]:
        n, k = np.ceil(w).astype(int), np.round(np.ceil(w) * y)
        return np.where(k > 0, special.bdtr(np.maximum(k - 1, 0), n, mu), 0), special.bdtr(k, n, mu)

    def draw(self, mu: Floats, w: Floats, dispersion: float, rng: np.random.Generator) -> Floats:
        return rng.binomial(np.ceil(w).astype(int), mu) / np.ceil(w)


@dataclass(frozen=True)
class Tweedie(Family):
    """A Poisson number of gamma amounts: exact zeros, and otherwise continuous."""

    name, title, scaled = "tweedie", "Tweedie", True
    power: float = 1.5

    def variance(self, mu: Floats) -> Floats:
        return mu**self.power

    def unit_deviance(self, y: Floats, mu: Floats) -> Floats:
        a, b = 1 - self.power, 2 - self.power
        return 2 * (y**b / (a * b) - y * mu**a / a + mu**b / b)

    def _compound(self, mu: Floats, dispersion: Floats) -> tuple[Floats, float, Floats]:
        """The mean number of amounts, and the shape and scale of each."""
        p = self.power
        rate = mu ** (2 - p) / (dispersion * (2 - p))
        return rate, (2 - p) / (p - 1), dispersion * (p - 1) * mu ** (p - 1)

    def log_density(self, y: Floats, mu: Floats, dispersion: Floats) -> Floats:
        """The series of Dunn and Smyth (2005), summed around its largest term."""
        rate, shape, scale = self._compound(mu, dispersion)
        density, some = -rate, y > 0
        y, rate, scale = y[some], rate[some], scale[some]
        peak = y ** (2 - self.power) / (dispersion[some] * (2 - self.power))
        counts, step = _around(peak, np.sqrt(peak / (1 + shape)))
        terms = counts * (np.log(rate) + shape * np.log(y / scale))[:, None]
        terms -= special.gammaln(counts + 1) + special.gammaln(counts * shape)
        density[some] += special.logsumexp(terms, axis=1) + np.log(step / y) - y / scale
        return density

    def log_likelihood(self, y: Floats, mu: Floats, w: Floats, trials: Floats) -> float:
        """At the dispersion that makes it greatest."""
        from scipy.optimize import minimize_scalar

        guess = np.log(np.maximum(w @ self.unit_deviance(y, mu) / len(y), _TINY))
        best = minimize_scalar(
            lambda log_dispersion: -self.log_density(y, mu, np.exp(log_dispersion) / w).sum(),
            bounds=(guess - 3, guess + 3),
            options={"xatol": 1e-4},
        )
        return -float(best.fun)

    def below(self, y: Floats, mu: Floats, w: Floats, dispersion: float) -> tuple[Floats, Floats]:
        rate, shape, scale = self._compound(mu, dispersion / w)
        counts, step = _around(rate, np.sqrt(rate), terms=120)
        chances = np.exp(
            counts * np.log(rate)[:, None] - rate[:, None] - special.gammaln(counts + 1)
        )
        amounts = special.gammainc(counts * shape, (y / scale)[:, None])
        share = np.exp(-rate) + step * (chances * amounts).sum(axis=1)
        return np.where(y > 0, share, 0), share

    def draw(self, mu: Floats, w: Floats, dispersion: float, rng: np.random.Generator) -> Floats:
        rate, shape, scale = self._compound(mu, dispersion / w)
        return rng.gamma(_poisson_draws(rate, rng) * shape, scale)


def _around(centre: Floats, spread: Floats, terms: int = 32) -> tuple[Floats, Floats]:
    """Counts that cover a bell-shaped series, and their step: a wide bell needs only a sample."""
    step = np.maximum(1, np.ceil(16 * spread / terms))
    first = np.maximum(1, np.round(centre) - step * (terms // 2))
    return first[:, None] + step[:, None] * np.arange(terms), step


FAMILIES: dict[str, type[Family]] = {
    family.name: family
    for family in (Gaussian, Poisson, QuasiPoisson, NegativeBinomial, Gamma, Binomial, Tweedie)
}
