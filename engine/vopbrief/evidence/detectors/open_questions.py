"""What the detectors could not settle about the columns, put as questions."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice

from vopbrief.errors import Problem, excerpt, warning
from vopbrief.evidence import headings
from vopbrief.evidence.choices import Meaning
from vopbrief.evidence.detectors.draft import Draft
from vopbrief.evidence.detectors.tools.bcea import may_alternate
from vopbrief.evidence.mapping.fields import IGNORE, PARAMETER, Field
from vopbrief.evidence.questions import Answer, Question, question

_MOST_COLUMNS = 12
_SAY_WHAT = "`vopbrief check FILE --save-choices choices.yaml` lists the columns, ready to edit."


def column_questions(draft: Draft) -> list[Problem]:
    unknown = draft.having("unknown")
    if not (draft.having("effect") and draft.having("cost")) and not draft.doubted:
        fix = f"Say what each column holds in the import choices: {_SAY_WHAT}"
        if may_alternate(unknown):
            fix += " If they are BCEAweb's alternating effects and costs, choose that layout (--layout bceaweb)."
        return [Problem(draft.all[0].source, "No pair of cost and effect columns was recognised.", fix)]
    asked: list[Problem] = [_what_it_holds(draft, each) for each in unknown[:_MOST_COLUMNS]]
    if len(unknown) > _MOST_COLUMNS:
        asked.append(Problem("", f"{len(unknown) - _MOST_COLUMNS} more columns are not clear.", _SAY_WHAT))
    return asked or [*islice(_rivals(draft), _MOST_COLUMNS)] or [*_versions(draft), *_single_strategy(draft)]


def _what_it_holds(draft: Draft, each: Field) -> Question:
    offered = {"An input that was sampled": PARAMETER, "Nothing that is needed": IGNORE}
    lone = draft.strategies[0] if len(draft.strategies) == 1 and not draft.increments_only else "Option 1"
    if lone != "Option 1":  # Without this column, there would be nothing to compare.
        offered = {}
    if (likely := draft.doubted.get(each)) and _would_be_whole(draft, likely):
        words = (
            f"The {likely.role} of {excerpt(likely.strategy)}" if likely.strategy else "The name of each row's strategy"
        )
        offered = {words: likely} | (offered if likely.strategy and draft.strategies else {})
    elif draft.having("strategy"):
        offered = {"Nothing that is needed": IGNORE}  # It is no input, since it differs between a draw's strategies.
        offered["A cost"] = Meaning(role="cost", category=headings.category(each.heading or each.name))
        if re.search("(?i)qal|daly|eff", each.heading):
            offered = {"The effect": Meaning(role="effect")} | offered
    answers = [
        Answer(words, {"columns": {each.name: meaning.model_dump(exclude_none=True)}})
        for words, meaning in offered.items()
    ]
    advice = "A strategy needs both a cost and an effect. If its other column is there, give both the same strategy."
    return question(each.place(), "It is not clear what this column holds. Which is it?", *answers, advice=advice)


def _would_be_whole(draft: Draft, likely: Meaning) -> bool:
    every = [*draft.doubted.values(), *(each.meaning for each in draft.outcomes)]
    return likely.role == "strategy" or len({each.role for each in every if each.strategy == likely.strategy}) > 1


def _rivals(draft: Draft) -> Iterator[Question]:
    """Two candidates for one measure."""
    by_meaning: dict[tuple[object, ...], list[Field]] = defaultdict(list)
    for each in draft.outcomes:
        category = headings.category(each.meaning.category or "") if each.role == "cost" else None
        by_meaning[each.role, each.meaning.strategy, category, each.meaning.versus].append(each)
    sizes = {len(fields) for fields in by_meaning.values()}
    if len(draft.strategies) == 1 and len(sizes) == 1 and (count := sizes.pop()) > 1:
        yield _one_strategy_or_several(list(by_meaning.values()), count)
        return
    for (role, strategy, *_), fields in by_meaning.items():
        if len(fields) > 1:
            answers = [
                Answer(
                    f"{excerpt(each.name)}, in column {each.column.letter}",
                    {"columns": {other.name: {"role": "ignore"} for other in fields if other is not each}},
                )
                for each in fields
            ]
            whose = f" of {excerpt(strategy)}" if strategy else ""
            advice = "If they belong to different strategies, name each one's strategy in the import choices."
            yield question(
                fields[0].source,
                f"{len(fields)} columns could be the {role}{whose}. Which is?",
                *answers,
                advice=advice,
            )


def _versions(draft: Draft) -> Iterator[Question]:
    """A strategy has no plain cost, but several others, as at a list price and at a discount."""
    costs = draft.having("cost")
    categories, costed = {each.meaning.category for each in costs}, {each.meaning.strategy for each in costs}
    for name in (name for name in draft.strategies if name not in costed and len(categories) == 1):
        rests = {each: headings.cost_heading(each.heading) or "" for each in draft.having("parameter")}
        fields = [each for each, rest in rests.items() if f" {headings.key(name)} " in f" {headings.key(rest)} "]
        meant = Meaning(role="cost", strategy=name, category=next(iter(categories))).model_dump(exclude_none=True)
        unused = {each.name: {"role": "ignore"} for each in fields}
        if answers := [Answer(excerpt(each.name), {"columns": unused | {each.name: meant}}) for each in fields]:
            cause = f"Which column is the cost of {excerpt(name)}?"
            yield question(fields[0].source, cause, *answers, advice="If several add up, put their total in the file.")


def _one_strategy_or_several(rivals: list[list[Field]], count: int) -> Question:
    in_order = {
        each.name: each.meaning.model_dump(exclude_none=True) | {"strategy": f"Option {number}"}
        for fields in rivals
        for number, each in enumerate(fields, 1)
    }
    return question(
        rivals[0][0].source,
        f"The same headings come {count} times, and name no strategies. Is each set a strategy?",
        Answer("Yes, with the comparator first", {"columns": in_order}),
        advice="If a row above names them, add it to the rows of headings. If not, set the spare columns to ignore.",
    )


def _single_strategy(draft: Draft) -> Iterator[Question]:
    if len(draft.strategies) != 1 or draft.having("strategy") or draft.increments_only or draft.says("increments_only"):
        return
    (effect,) = draft.having("effect")
    found = headings.effect_heading(effect.heading, headings.Measure)
    if found and found.rest:
        draft.notices.append(
            warning("only one strategy was found. If its columns are increments, set increments_only.")
        )
        return
    yield question(
        effect.source,
        "There is one cost and one effect. Are they the differences between two options?",
        Answer("Yes: the new option less the comparator", {"increments_only": True}),
        advice="If they are one option's own, add the others': as more columns, or on a sheet each.",
    )
