"""Random numbers, and distributions with their inverses, under their old and new names."""

from typing import TYPE_CHECKING, Any

import numpy as np
import scipy

from vopbrief.model.workbook.cells.graph import Number, apply
from vopbrief.model.workbook.cells.matrices import Matrix, made
from vopbrief.model.workbook.cells.values import ExcelError, Scalar, fixed, guarded, number, truth, whole
from vopbrief.model.workbook.functions.quantiles import beta_quantile, gamma_quantile
from vopbrief.model.workbook.functions.table import OMITTED, function, numeric

if TYPE_CHECKING:
    from vopbrief.model.workbook.cells.calculation import Calculation

_CUMULATIVE_WORK, _INVERSE_WORK = 300, 1_000


@guarded
def random_whole(chance: Any, low: Any, high: Any) -> Any:
    low, high = np.ceil(low), np.floor(high)
    return np.where(low <= high, low + np.floor(chance * (high - low + 1)), np.nan)


@function("RAND", "")
def _random(calculation: "Calculation") -> Number:
    return calculation.draw()


@function("RANDBETWEEN", "nn")
def _random_between(calculation: "Calculation", low: Number, high: Number) -> Number:
    return apply(random_whole, calculation.draw(), low, high)


@function("RANDARRAY", "", "vvnvv")
def _random_array(calculation: "Calculation", *given: Scalar) -> Matrix:
    rows, columns, low, high, is_whole = given + (OMITTED,) * (5 - len(given))
    height, width = (1 if each is OMITTED else whole(each) for each in (rows, columns))
    if min(height, width) < 1:
        raise ExcelError
    least, most = number(low), 1.0 if high is OMITTED else number(high)

    def item(row: int, column: int) -> Number:
        chance = calculation.draw(row * width + column)
        return apply(random_whole, chance, least, most) if fixed(truth(is_whole)) else least + chance * (most - least)

    return calculation.counted(made(height, width, item))


def _where(valid: Any, value: Any) -> Any:
    return np.where(valid, value, np.nan)


def _either(cumulative: Any, chance: Any, density: Any) -> Any:
    """Each is a function, since nearly every call needs only one of them."""
    if np.ndim(cumulative):
        return np.where(cumulative != 0, chance(), density())
    return chance() if cumulative else density()


def _normal(value: Any, mean: Any, spread: Any, cumulative: Any) -> Any:
    score = (value - mean) / spread
    density = lambda: np.exp(-(score**2) / 2) / (spread * np.sqrt(2 * np.pi))  # noqa: E731
    return _where(spread > 0, _either(cumulative, lambda: scipy.special.ndtr(score), density))


def _normal_inverse(chance: Any, mean: Any, spread: Any) -> Any:
    return _where(spread > 0, mean + spread * scipy.special.ndtri(chance))


def _lognormal(value: Any, mean: Any, spread: Any, cumulative: Any) -> Any:
    return _where(value > 0, _normal(np.log(value), mean, spread, cumulative) / np.where(cumulative != 0, 1, value))


def _lognormal_inverse(chance: Any, mean: Any, spread: Any) -> Any:
    return _where(chance > 0, np.exp(_normal_inverse(chance, mean, spread)))


def _beta(value: Any, alpha: Any, beta: Any, cumulative: Any, low: Any, high: Any) -> Any:
    special, share = scipy.special, (value - low) / (high - low)

    def density() -> Any:
        logged = special.xlogy(alpha - 1, share) + special.xlog1py(beta - 1, -share) - special.betaln(alpha, beta)
        return np.exp(logged) / (high - low)

    valid = (alpha > 0) & (beta > 0) & (low <= value) & (value <= high)
    return _where(valid, _either(cumulative, lambda: special.betainc(alpha, beta, share), density))


def _beta_inverse(chance: Any, alpha: Any, beta: Any, low: Any, high: Any) -> Any:
    valid = (alpha > 0) & (beta > 0) & (chance > 0) & (low < high)
    return _where(valid, low + (high - low) * beta_quantile(alpha, beta, chance))


def _gamma(value: Any, shape: Any, scale: Any, cumulative: Any) -> Any:
    special, scaled = scipy.special, value / scale
    density = lambda: np.exp(special.xlogy(shape - 1, scaled) - scaled - special.gammaln(shape)) / scale  # noqa: E731
    valid = (value >= 0) & (shape > 0) & (scale > 0)
    return _where(valid, _either(cumulative, lambda: special.gammainc(shape, scaled), density))


def _gamma_inverse(chance: Any, shape: Any, scale: Any) -> Any:
    return _where((shape > 0) & (scale > 0), scale * gamma_quantile(shape, chance))


def _weibull(value: Any, shape: Any, scale: Any, cumulative: Any) -> Any:
    hazard = (value / scale) ** shape
    density = lambda: shape / scale * (value / scale) ** (shape - 1) * np.exp(-hazard)  # noqa: E731
    return _where((value >= 0) & (shape > 0) & (scale > 0), _either(cumulative, lambda: -np.expm1(-hazard), density))


def _binomial(count: Any, trials: Any, chance: Any, cumulative: Any) -> Any:
    special, count, trials = scipy.special, np.trunc(count), np.trunc(trials)

    def mass() -> Any:
        ways = -np.log1p(trials) - special.betaln(count + 1, trials - count + 1)
        return np.exp(ways + special.xlogy(count, chance) + special.xlog1py(trials - count, -chance))

    valid = (count >= 0) & (count <= trials) & (chance >= 0) & (chance <= 1)
    return _where(valid, _either(cumulative, lambda: _at_most(count, trials, chance), mass))


def _at_most(count: Any, trials: Any, chance: Any) -> Any:
    return np.where(count >= trials, 1.0, scipy.special.betaincc(count + 1, trials - count, chance))


def _binomial_inverse(trials: Any, chance: Any, level: Any) -> Any:
    from scipy.stats import binom  # Slow to import, and few workbooks need it.

    return _where(
        (trials >= 0) & (trials < 2**31) & (level > 0) & (level < 1), binom.ppf(level, np.trunc(trials), chance)
    )


def _poisson(count: Any, mean: Any, cumulative: Any) -> Any:
    special, whole_count = scipy.special, np.trunc(count)
    mass = lambda: np.exp(special.xlogy(whole_count, mean) - mean - special.gammaln(whole_count + 1))  # noqa: E731
    return _where(
        (count >= 0) & (mean >= 0), _either(cumulative, lambda: special.gammaincc(whole_count + 1, mean), mass)
    )


def _student_inverse(chance: Any, freedom: Any) -> Any:
    return _where((freedom >= 1) & (chance > 0) & (chance < 1), scipy.special.stdtrit(np.trunc(freedom), chance))


def _chi_squared_above(chance: Any, freedom: Any) -> Any:
    return _where(freedom >= 1, scipy.special.chdtri(np.trunc(freedom), chance))


numeric("NORM.DIST NORMDIST", _normal, 4, work=30)
numeric("NORM.S.DIST", lambda value, cumulative: _normal(value, 0.0, 1.0, cumulative), 2, work=30)
numeric("NORMSDIST", lambda value: scipy.special.ndtr(value), 1, work=30)
numeric("NORM.INV NORMINV", _normal_inverse, 3, work=30)
numeric("NORM.S.INV NORMSINV", lambda chance: scipy.special.ndtri(chance), 1, work=30)
numeric("LOGNORM.DIST", _lognormal, 4, work=40)
numeric("LOGNORMDIST", lambda value, mean, spread: _lognormal(value, mean, spread, 1.0), 3, work=40)
numeric("LOGNORM.INV LOGINV", _lognormal_inverse, 3, work=40)
numeric("BETA.DIST", _beta, 4, 0.0, 1.0, work=_CUMULATIVE_WORK)
numeric("BETADIST", lambda x, a, b, low, high: _beta(x, a, b, 1.0, low, high), 3, 0.0, 1.0, work=_CUMULATIVE_WORK)
numeric("BETA.INV BETAINV", _beta_inverse, 3, 0.0, 1.0, work=_INVERSE_WORK)
numeric("GAMMA.DIST GAMMADIST", _gamma, 4, work=_CUMULATIVE_WORK)
numeric("GAMMA.INV GAMMAINV", _gamma_inverse, 3, work=_INVERSE_WORK)
numeric("WEIBULL.DIST WEIBULL", _weibull, 4, work=30)
numeric(
    "EXPON.DIST EXPONDIST", lambda value, rate, cumulative: _weibull(value, 1.0, 1 / rate, cumulative) + 0 / rate, 3
)
numeric("BINOM.DIST BINOMDIST", _binomial, 4, work=_CUMULATIVE_WORK)
numeric("BINOM.INV CRITBINOM", _binomial_inverse, 3, work=_INVERSE_WORK)
numeric("POISSON.DIST POISSON", _poisson, 3, work=_CUMULATIVE_WORK)
numeric("T.INV", _student_inverse, 2, work=_INVERSE_WORK)
numeric("T.INV.2T TINV", lambda chance, freedom: _where(chance <= 1, -_student_inverse(chance / 2, freedom)), 2)
numeric("CHISQ.INV", lambda chance, freedom: _gamma_inverse(chance, np.trunc(freedom) / 2, 2.0), 2, work=_INVERSE_WORK)
numeric("CHISQ.INV.RT CHIINV", _chi_squared_above, 2, work=_INVERSE_WORK)
numeric("CHISQ.DIST", lambda value, freedom, cumulative: _gamma(value, np.trunc(freedom) / 2, 2.0, cumulative), 3)
