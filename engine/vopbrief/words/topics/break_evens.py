"""Where the choice changes along each judgment, and along one input, perspective by perspective."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from vopbrief.analysis.thresholds.along_inputs import InputBreakEven
from vopbrief.analysis.thresholds.search import Stretch
from vopbrief.case.schema.context import health_of
from vopbrief.model.outcomes import require_model
from vopbrief.words.style.inputs import input_value
from vopbrief.words.style.numbers import digits_apart, percent, rounded_down
from vopbrief.words.style.wording import Wording, capitalised, listed, quoted


def along_judgments(say: Wording) -> list[str]:
    """First on health and cost alone, then with the equity analysis that the map draws."""
    # The perspective whose choice can change has the most to say, so it goes first.
    names = sorted(
        (view.perspective for view in say.views), key=lambda name: len(say.findings.switching_points.wtp[name]) == 1
    )
    lines = [" ".join(by_wtp(say, name) for name in names)]
    if say.findings.decision_map.here:
        lines[0] = f"{lines[0]} That is before any priority for the worst-off."
    return [*lines, *_by_share(say), *(line for name in names for line in _on_the_map(say, name)), *_by_epsilon(say)]


def by_wtp(say: Wording, perspective: str) -> str:
    stretches = say.findings.switching_points.wtp[perspective]
    opening = f"{capitalised(say.lens(perspective))}, the choice is"
    if len(stretches) == 1:
        return f"{opening} {quoted(stretches[0].strategy)} whatever a {say.unit} is worth."
    return f"{opening} {_ranges(stretches, f'if a {say.unit} is valued ', say.threshold)}."


def disagreement(say: Wording) -> str:
    """Where the two perspectives part along the WTP, without equity weights."""
    spans = []
    for low, high in say.findings.switching_points.disagreement:
        if high == float("inf"):
            spans.append(f"above {say.threshold(low)}" if low else "at any amount")
        elif low:
            spans.append(f"between {say.threshold(low, [high])} and {say.threshold(high, [low])}")
        else:
            spans.append(f"below {say.threshold(high)}")
    if not spans:
        return f"On health and cost alone, the two perspectives agree whatever a {say.unit} is worth"
    return f"On health and cost alone, the two perspectives disagree when a {say.unit} is valued {listed(spans, 'or')}"


def _ranges(stretches: Sequence[Stretch], opening: str, show: Callable[[float, Sequence[float]], str]) -> str:
    points = [stretch.high for stretch in stretches[:-1]]
    shown = [show(point, points) for point in points]
    parts = [f"{quoted(stretches[0].strategy)} {opening}below {shown[0]}"]
    parts += [
        f"{quoted(each.strategy)} from there to {end}" for each, end in zip(stretches[1:-1], shown[1:], strict=True)
    ]
    return f"{', '.join(parts)}, and {quoted(stretches[-1].strategy)} above that"


def _on_the_map(say: Wording, perspective: str) -> list[str]:
    """The same break-evens at the reader's ε, where they differ."""
    picture = say.findings.decision_map
    if picture.here is None:
        return []
    weighted = picture.here.winners[perspective]
    plain = [each for each in picture.unweighted[perspective] if each.high > weighted[0].low]
    causes = ["displaced care counted"] if say.displacement_matters else []
    if say.judgments.epsilon:
        causes.append(f"gains to the worst-off counting {say.weight(say.judgments.epsilon)} times as much")
    if not causes:
        return []
    opening = f"With {listed(causes)}, the choice {say.lens(perspective)}"
    if [each.strategy for each in weighted] == [each.strategy for each in plain]:
        before, after = ([say.threshold(each.high) for each in view[:-1]] for view in (plain, weighted))
        return [] if before == after else [f"{opening} switches at {listed(after)} instead."]
    if len(weighted) == 1:
        return [f"{opening} is {quoted(weighted[0].strategy)} at every value on the map."]
    return [f"{opening} is {_ranges(weighted, '', say.threshold)}."]


def _by_share(say: Wording) -> list[str]:
    stretches = say.findings.switching_points.wider_cost_share
    if len(stretches) == 1 or len(say.views) == 1:
        return []
    deciding, judging = (
        {*say.outcomes.counted[name], *map(health_of, say.context.others_counted(name))}
        for name in (say.judgments.decision, say.judgments.reference)
    )
    what = "the wider costs and savings" if say.at_issue == "costs" else "the wider costs and health"
    if judging < deciding:
        stretches = [Stretch(each.strategy, 1 - each.high, 1 - each.low) for each in reversed(stretches)]
    elif not deciding < judging:
        what = f"the {say.at_issue} by which the reference differs from the decision perspective"
    first, *later = (f"to {quoted(each.strategy)} once more than {percent(each.low)}" for each in stretches[1:])
    steps = [f"{first} of {what} count", *(f"{step} do" for step in later)]
    return [f"The choice switches {listed(steps)}."]


def _by_epsilon(say: Wording) -> list[str]:
    by_view = say.findings.switching_points.epsilon
    known = {view.perspective: by_view[view.perspective] for view in say.views if view.perspective in by_view}

    def show(point: float, _: Sequence[float]) -> str:
        return f"{say.weight(point)} times"

    lines = [
        f"At {say.wtp}, the choice {say.lens(name)} is "
        f"{_ranges(stretches, 'if the weight on the worst-off is ', show)}."
        for name, stretches in known.items()
        if len(stretches) > 1
    ]
    if known and not lines:
        name, (only,) = next(iter(known.items()))
        which = "either choice" if len(known) == 2 else f"the choice{say.for_view(name)}"
        lines.append(f"At {say.wtp}, no weight on the worst-off, up to {say.weight(only.high)} times, changes {which}.")
    return lines


def with_advised_price(say: Wording, perspective: str, found: InputBreakEven) -> InputBreakEven:
    """A price has one break-even wherever it appears: the advice's, which allows for uncertainty."""
    model = require_model(say.outcomes)
    if found.parameter not in model.with_role("price"):
        return found
    lever = next((each for each in say.advice.prices_for(perspective) if each.name == found.parameter), None)
    if lever is None or lever.at is None:
        return replace(found, choice=say.advice.choice[perspective], value=None, new_choice=None, plausible=False)
    low, high, _ = model.inputs[found.parameter].tested
    at = rounded_down(lever.at, found.base)
    return replace(
        found, choice=say.advice.choice[perspective], value=at, new_choice=lever.becomes, plausible=low <= at <= high
    )


def break_even_value(say: Wording, found: InputBreakEven) -> str:
    assert found.value is not None
    is_price = found.parameter in require_model(say.outcomes).with_role("price")
    return input_value(say, found.parameter, found.value, digits_apart(found.value, [found.base], 6 if is_price else 3))


def break_even(say: Wording, perspective: str, found: InputBreakEven) -> str:
    """One input's, as a sentence."""
    found = with_advised_price(say, perspective, found)
    name, whose = quoted(say.parameter(found.parameter)), say.for_view(perspective)
    aside = base_case_differs(say, perspective, found.choice)
    if found.value is None:
        return (
            f"No workable value of {name} alone was found to change the choice{whose} from "
            f"{quoted(found.choice)}.{aside}"
        )
    return (
        f"If {name} were {'above' if found.value > found.base else 'below'} {break_even_value(say, found)}, instead of "
        f"{input_value(say, found.parameter, found.base)}, the choice{whose} would change from {quoted(found.choice)} "
        f"to {quoted(found.new_choice or '')}. That is {'inside' if found.plausible else 'outside'} the range tested "
        f"for it.{aside}"
    )


def base_case_differs(say: Wording, perspective: str, base_choice: str) -> str:
    choice = say.findings.perspectives[perspective].choice
    return "" if choice == base_choice else f" Allowing for uncertainty, the choice is {quoted(choice)} instead."
