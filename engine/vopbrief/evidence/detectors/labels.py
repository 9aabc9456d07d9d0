"""Columns of text that say what the rows are: a perspective, a model, a country or a scenario."""

import re
import unicodedata

import numpy as np
import pandas as pd

from vopbrief.case.schema.context import SOCIETAL
from vopbrief.errors import excerpt
from vopbrief.evidence import headings
from vopbrief.evidence.blocks.location import Location
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.headings import PLAIN, TOTAL, key
from vopbrief.evidence.mapping.fields import Field
from vopbrief.evidence.questions import Answer, Question, question

MOST_VERSIONS, _LEAST_STRETCH = 12, 10
_A_LABEL = re.compile(r"\b(?:perspective|scenario|model|country|region|setting|population|analysis|horizon|case|sex)\b")
_SOCIETY = re.compile(r"\bsociet(?:al|y)\b")
_OTHER_PAYER = re.compile(r"patients?|households?|employers?|family")
# In standard errors.
_FAR_APART = 4


def read_labels(draft: Draft, location: Location) -> None:
    assert location.sheet is not None
    table = draft.all[0].reader.table
    above = [
        (table.grid.cell(row, column), table.grid.cell(row, min(column + 1, table.grid.width - 1)))
        for row in range(min(table.block.rows.start, 10))
        for column in table.block.columns[:4]
    ]
    titles = (text for text, beside in ((location.sheet.name or "", ""), *above) if headings.is_societys(text, beside))
    if title := next(titles, None):
        _count_as(draft, SOCIETAL, excerpt(title))
    repeated = _repeated_ids(draft)
    for each in (*draft.having("parameter"), *draft.having("ignore")):
        is_a_setting = each.role == "parameter" and not each.chosen and _is_a_setting(draft, each)
        if is_a_setting or (each.file in repeated and _tells_apart(repeated[each.file], each)):
            draft.questions.append(which_rows(draft, each, "The rows are of more than one kind."))
            return
    for each in draft.having("ignore"):
        if each.chosen or each.is_numeric or each.reason or headings.DERIVED.search(key(each.heading)):
            continue
        labels = each.labels()
        versions = [name for name in labels.unique()[: MOST_VERSIONS + 2] if name]
        if len({unicodedata.normalize("NFKC", key(name)) for name in versions}) == 1:
            each.reason = f"always {excerpt(versions[0])}"
            value, is_perspective = key(versions[0]), "perspective" in key(each.heading)
            if is_perspective and _OTHER_PAYER.fullmatch(value):
                _count_as(draft, headings.category(value), excerpt(each.name))
            elif (is_perspective or _SOCIETY.search(value)) and headings.counts_wider_costs(value):
                _count_as(draft, SOCIETAL, excerpt(each.name))
        elif 1 < len(versions) <= MOST_VERSIONS and _divides_the_rows(draft, each, labels):
            draft.questions.append(which_rows(draft, each, "The rows are of more than one kind."))
            return


def _is_a_setting(draft: Draft, each: Field) -> bool:
    """A number that is the same for a long stretch of rows, and then another, was not drawn."""
    if (each.values[:_LEAST_STRETCH] != each.values[0]).any():
        return False
    steps = np.count_nonzero(np.diff(each.values))
    is_in_blocks = 0 < steps < min(MOST_VERSIONS, len(each.values) / _LEAST_STRETCH) and steps < len(set(each.values))
    return bool(is_in_blocks) and _divides_the_rows(draft, each, each.labels())


def _repeated_ids(draft: Draft) -> dict[str, Field]:
    """By file, where a wide table holds its draws several times, as for each threshold."""
    firsts = {} if draft.having("strategy") else {each.file: each for each in reversed(draft.having("draw"))}
    return {file: ids for file, ids in firsts.items() if ids.values[0] in ids.values[1:]}


def _tells_apart(ids: Field, each: Field) -> bool:
    labels = each.labels()
    return labels.nunique() <= MOST_VERSIONS and not pd.DataFrame({0: ids.values, 1: labels}).duplicated().any()


def which_rows(draft: Draft, each: Field, cause: str) -> Question:
    versions = [name for name in each.labels().unique() if name]
    answers = [Answer(excerpt(version), {"rows_where": {each.name: version}}) for version in versions]
    if draft.having("strategy") and not draft.having("category") and all(map(headings.known_category, versions)):
        answers.insert(0, Answer("All: they count different costs", {"columns": {each.name: {"role": "category"}}}))
    advice = "If the kind was itself drawn at random, give this column the role ignore."
    return question(each.place(), f"{cause} Which rows are wanted?", *answers, advice=advice)


def _divides_the_rows(draft: Draft, each: Field, labels: pd.Series) -> bool:
    """Unlike a verdict on each draw, which comes and goes at random; or a batch, whose results are like the rest."""
    if any(labels.groupby(other.labels()).nunique().max() == 1 for other in draft.having("strategy", each.file)):
        return False
    if _A_LABEL.search(key(each.heading)):
        return not set(map(key, labels.unique())) <= set(map(key, draft.strategies))
    ids = [other.labels() for other in draft.having("draw", each.file) if (np.diff(other.values) < 0).mean() > 0.2]
    if ids and ids[0].is_unique:  # The draws were sorted, so a verdict on them comes in blocks too.
        return False
    codes = pd.factorize(labels)[0]
    periods = (period for period in range(2, 4 * MOST_VERSIONS) if period < len(codes) / 4)
    if np.count_nonzero(np.diff(codes)) >= 4 * (codes.max() + 1) and not any(
        (codes[each:] == codes[:-each]).all() for each in periods
    ):
        return False
    by_kind = (
        pd.Series(other.values).groupby(codes).agg(["mean", "sem"])
        for other in draft.outcomes
        if other.file == each.file
    )
    return any(np.ptp(kind["mean"]) > _FAR_APART * 2**0.5 * kind["sem"].max() for kind in by_kind)


def _count_as(draft: Draft, perspective: str, who_says: str) -> None:
    """Unless the columns themselves say whose costs they are."""
    costs = draft.having("cost")
    if any(each.chosen for each in costs) or {each.meaning.category or PLAIN for each in costs} not in (
        {PLAIN},
        {TOTAL},
    ):
        return
    for each in costs:
        each.meaning = each.meaning.model_copy(update={"category": perspective})
    draft.proposed["costs"] = {perspective: "total"}
    draft.notices.append(f"The costs are counted from the {perspective} perspective, as {who_says} says.")
