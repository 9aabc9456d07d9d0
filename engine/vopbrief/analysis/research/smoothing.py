"""Penalised regression splines, small and fast enough to refit whenever a judgment changes.

Every smoother is put in one form: orthonormal functions, each with a penalty. Fitting then only shrinks each
coefficient, and generalised cross-validation over many strengths costs almost nothing.
"""

from dataclasses import dataclass
from functools import reduce
from itertools import combinations, product

import numpy as np

from vopbrief.case.formulas.graph import Array

_KNOTS = 10
# Penalties, relative to 1 for the gentlest curve.
_LINE_PENALTY, _PRODUCT_PENALTY = 1e-4, 0.1
_STRENGTHS = np.logspace(-7, 6, 53)[:, None]
_MOST_INTERACTING, _MOST_FUNCTIONS = 8, 200


@dataclass(frozen=True)
class Basis:
    """Functions (rows) with mean 0 and mean square 1 over the draws, uncorrelated, from smoothest to roughest."""

    functions: Array
    penalties: Array


@dataclass(frozen=True)
class Fit:
    """For responses that are rows with mean 0. `shrinkage` is (responses, functions)."""

    fitted: Array
    shrinkage: Array
    residual_covariance: Array


def spline_basis(values: Array) -> Basis | None:
    """A natural cubic spline with knots at quantiles, penalised by its curvature. None for a constant."""
    ordered = np.sort(values)
    distinct = ordered[np.r_[True, ordered[1:] > ordered[:-1]]]
    spread = distinct[-1] - distinct[0]
    if spread <= 1e-12 * np.abs(distinct[[0, -1]]).max():
        return None
    draws, centre = len(values), values.mean()
    position = (values - centre) / spread
    line = position / np.sqrt(position @ position / draws)
    ranks = np.linspace(0, len(distinct) - 1, min(_KNOTS, len(distinct))).round().astype(int)
    knots = (distinct[ranks] - centre) / spread
    if len(knots) < 3:
        return Basis(line[None], np.array([_LINE_PENALTY]))

    # Sums of |x − knot|³ whose coefficients are orthogonal to 1 and x are the natural cubic splines.
    natural = _orthogonal_to_lines(knots)
    curvature, directions = np.linalg.eigh(natural.T @ np.abs(knots[:, None] - knots) ** 3 @ natural)
    usable = curvature > 1e-13 * curvature[-1]
    if not usable.any():
        return Basis(line[None], np.array([_LINE_PENALTY]))
    distance = np.abs(position - knots[:, None])
    distance *= distance * distance
    curves = (natural @ directions[:, usable] / np.sqrt(curvature[usable])).T @ distance
    curves -= curves.mean(axis=1, keepdims=True)
    curves -= (curves @ line / draws)[:, None] * line
    rotation, penalties = _orthonormalising(curves)
    functions = np.empty((1 + len(penalties), draws))
    functions[0] = line
    np.matmul(rotation, curves, out=functions[1:])
    return Basis(functions, np.r_[_LINE_PENALTY, penalties / penalties[:1]])


def joint_basis(bases: list[Basis], responses: Array) -> Basis:
    """Each parameter's spline, with products of two and of three parameters' smoothest functions."""
    if len(bases) == 1:
        return bases[0]
    terms = [
        (penalty, [function])
        for basis in bases
        for penalty, function in zip(basis.penalties, basis.functions, strict=True)
    ]
    strongest = sorted(bases, key=lambda basis: -np.square(basis.functions @ responses.T).sum())[:_MOST_INTERACTING]
    for order, smoothest in ((2, 4), (3, 2)):
        for members in combinations(strongest, order):
            choices = [list(zip(each.penalties[:smoothest], each.functions, strict=False)) for each in members]
            for factors in product(*choices):
                penalty = _PRODUCT_PENALTY * (order - 1) + sum(penalty for penalty, _ in factors)
                terms.append((penalty, [function for _, function in factors]))
    terms.sort(key=lambda term: term[0])
    kept = terms[: min(max(_MOST_FUNCTIONS, 2 * len(bases)), responses.shape[1] // 5)]
    columns = np.array([reduce(np.multiply, factors, penalty**-0.5) for penalty, factors in kept])
    columns -= columns.mean(axis=1, keepdims=True)
    rotation, penalties = _orthonormalising(columns)
    return Basis(rotation @ columns, penalties)


def _orthogonal_to_lines(knots: Array) -> Array:
    """A basis, in columns, for the vectors that are orthogonal to both 1 and `knots`."""
    ones_and_knots = np.vander(knots, 2)
    return np.linalg.svd(ones_and_knots).U[:, 2:]


def _orthonormalising(columns: Array) -> tuple[Array, Array]:
    """For functions that each carry a penalty of 1. Collinear directions have no size and are left out."""
    sizes, directions = np.linalg.eigh(columns @ columns.T / columns.shape[1])
    kept = np.flatnonzero(sizes > 1e-12 * sizes[-1])[::-1]
    return (directions[:, kept] / np.sqrt(sizes[kept])).T, 1 / sizes[kept]


def fit(basis: Basis, responses: Array) -> Fit:
    """Smooth each response at the strength that generalised cross-validation picks for it."""
    draws = responses.shape[1]
    coefficients = responses @ basis.functions.T / draws
    covariance = responses @ responses.T / draws
    shrinkages = 1 / (1 + _STRENGTHS * basis.penalties)
    unexplained = np.diag(covariance) - (shrinkages * (2 - shrinkages)) @ np.square(coefficients).T
    freedom = 1 - (1 + shrinkages.sum(axis=1, keepdims=True)) / draws
    shrinkage = shrinkages[(np.maximum(unexplained, 0) / freedom**2).argmin(axis=0)]
    shrunk = shrinkage * coefficients
    residual = covariance - shrunk @ coefficients.T - coefficients @ shrunk.T + shrunk @ shrunk.T
    return Fit(shrunk @ basis.functions, shrinkage, residual)
