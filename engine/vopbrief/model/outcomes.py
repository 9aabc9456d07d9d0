"""The one type that every analysis reads, whether a model ran or draws were imported."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import wraps
from types import MappingProxyType
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np

from vopbrief.case.formulas.graph import Array
from vopbrief.case.schema.context import HEALTH_SYSTEM, DecisionContext, health_of
from vopbrief.case.schema.voice import Voice
from vopbrief.errors import Unavailable
from vopbrief.model.interface import Model
from vopbrief.model.runs import GroupTotals

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Work = Callable[Concatenate["Outcomes", Arguments], Result]


def _key(work: Callable[..., object], *arguments: object) -> Hashable:
    # A property's function cannot be pickled, and outcomes can.
    return work.__module__, work.__qualname__, *arguments


def once_a_simulation(work: Work[Arguments, Result]) -> Work[Arguments, Result]:
    """Keep a small result with the outcomes, for every reader. `work` is given them free of any judgment.

    Results are told apart by the positional arguments. Keywords are for what changes none, such as `progress`.
    """

    @wraps(work)
    def kept(outcomes: "Outcomes", /, *arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        original, key = outcomes.original, _key(work, *arguments)
        if key not in original._kept:
            original._kept[key] = work(original, *arguments, **options)
        return original._kept[key]

    return kept


@dataclass(frozen=True)
class RecipientTotals:
    """One set of results for the average recipient: an array over strategies for effects and each perspective."""

    effect: Array
    cost: Mapping[str, Array]
    other_effects: Mapping[str, Array] = field(default_factory=dict)


@dataclass(frozen=True)
class YearlyCosts:
    """Undiscounted costs for the average recipient in each budget year."""

    mean: Mapping[str, Array]  # category → (years, strategies)
    health_draws: Array  # (years, strategies, draws)
    health_by_group: Array | None = None  # (years, strategies, subgroups), for one of each group
    health_by_place: Array | None = None  # (years, strategies, subgroups, places): the same, by where it arises
    health_in_all: Array | None = None  # (strategies, subgroups): to the end of the model


@dataclass(frozen=True)
class Reading:
    """How a reader's judgments value the outcomes. `health_weight` multiplies recipients' gains, and nothing else."""

    severity: bool = False
    health_weight: float = 1.0
    displaced_by_population: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Outcomes:
    """Effects and costs for one person, read-only, from `simulate` or `load_draws`.

    `effects` and each of `costs` (by perspective) have the shape (strategies, subgroups, draws); `effect` and
    `cost` are the same for the average recipient; `parameters` holds the sampled inputs; and each of `counts` and
    `other_effects` is shaped like `effects`.

    >>> import vopbrief
    >>> outcomes = vopbrief.simulate(vopbrief.load_case("housing_insulation"), draws=500)
    >>> outcomes.effects.shape, outcomes.cost["societal"].shape
    ((2, 2, 500), (2, 500))
    """

    context: DecisionContext
    digest: str
    effects: Array
    costs: Mapping[str, Array]
    health_costs: Array
    category_means: Mapping[str, Array]
    parameters: Mapping[str, Array] = field(default_factory=dict)
    parameter_labels: Mapping[str, str] = field(default_factory=dict)
    parameter_groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    base_case: RecipientTotals | None = None
    yearly: YearlyCosts | None = None
    discount_costs: float | None = None
    model: Model | None = None
    counts: Mapping[str, Array] = field(default_factory=dict)
    other_effects: Mapping[str, Array] = field(default_factory=dict)
    # Category → (strategies, subgroups), unless every group has the average.
    group_category_means: Mapping[str, Array] = field(default_factory=dict)
    notices: tuple[str, ...] = ()
    reading: Reading = Reading()
    # The share of draws in which one survival curve was lowered to another, if the case allows that.
    capped: float | None = None
    # The mean of each arm's multipliers, if the draws are the base case times those.
    scaling: GroupTotals | None = None
    # The outcomes of which these are another reading, or have other words from the author.
    view_of: "Outcomes | None" = None
    _kept: dict[Hashable, Any] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        for array in self._arrays():
            array.flags.writeable = False

    def __repr__(self) -> str:
        return f"<Outcomes of {self.context.title!r}: {len(self.strategies)} strategies, {self.draws:,} draws>"

    @property
    def study(self) -> DecisionContext:
        """The name under which programs have known `context`."""
        return self.context

    @property
    def strategies(self) -> tuple[str, ...]:
        return self.context.strategies

    @property
    def counted(self) -> Mapping[str, tuple[str, ...]]:
        """Perspective → the cost categories that it counts."""
        return self.context.counted

    @property
    def subgroups(self) -> tuple[str, ...]:
        return tuple(self.context.groups)

    @property
    def draws(self) -> int:
        return self.effects.shape[-1]

    @property
    @once_a_simulation
    def effect(self) -> Array:
        return per_recipient(self.context, self.effects)

    @property
    @once_a_simulation
    def cost(self) -> Mapping[str, Array]:
        return MappingProxyType({name: per_recipient(self.context, costs) for name, costs in self.costs.items()})

    @property
    @once_a_simulation
    def mean(self) -> RecipientTotals:
        costs, others = (
            {name: each.mean(axis=-1) for name, each in by_name.items()}
            for by_name in (self.cost, self.by_draw.other_effects)
        )
        return RecipientTotals(self.effect.mean(axis=-1), costs, others)

    @property
    @once_a_simulation
    def by_draw(self) -> RecipientTotals:
        others = {name: per_recipient(self.context, each) for name, each in self.other_effects.items()}
        return RecipientTotals(self.effect, self.cost, others)

    def health(self, totals: "RecipientTotals | GroupTotals", perspective: str) -> Array:
        """All the health that a perspective counts."""
        return sum((totals.other_effects[name] for name in self.context.others_counted(perspective)), totals.effect)

    def valued(self, totals: "RecipientTotals | GroupTotals", perspective: str) -> Array:
        """The same in units of a recipient's health, to multiply by `worth`. Severity weighs only theirs."""
        others = (totals.other_effects[name] for name in self.context.others_counted(perspective))
        return sum((each / self.reading.health_weight for each in others), totals.effect)

    @property
    def by_group(self) -> GroupTotals:
        return GroupTotals(self.effects, self.costs, self.health_costs, self.other_effects)

    @property
    @once_a_simulation
    def group_means(self) -> GroupTotals:
        return self.by_group.mean()

    @property
    def category_means_by_group(self) -> dict[str, Array]:
        return {
            name: self.group_category_means.get(name, np.repeat(means[:, None], len(self.subgroups), axis=1))
            for name, means in self.category_means.items()
        }

    @property
    @once_a_simulation
    def uncertain(self) -> bool:
        arrays = (self.effect, *self.cost.values(), *self.by_draw.other_effects.values())
        return any(np.ptp(array, axis=-1).any() for array in arrays)

    @property
    def original(self) -> "Outcomes":
        return self.view_of or self

    def read_as(self, reading: Reading) -> "Outcomes":
        """The same arrays, valued another way."""
        return self if reading == self.reading else replace(self, reading=reading, view_of=self.original)

    def voiced(self, voice: Voice) -> "Outcomes":
        """With other words from the author, which change no number."""
        if voice == self.context.brief:
            return self
        return replace(self, context=self.context.model_copy(update={"brief": voice}), view_of=self.original)

    def has_kept(self, work: Callable[..., object]) -> bool:
        """Whether a function that is marked `once_a_simulation` has already run."""
        return _key(work) in self.original._kept

    def worth(self, wtp: Any) -> Any:
        """Of one unit of a recipient's health."""
        return wtp * self.reading.health_weight

    @property
    def knows_health_costs(self) -> bool:
        """Imported draws may give only society's total."""
        return any(HEALTH_SYSTEM in each for each in self.counted.values()) or bool(self.health_costs.any())

    def supplied_categories(self, perspective: str) -> set[str]:
        """The categories that a perspective counts, less any outside the health system that hold nothing."""
        return {name for name in self.counted[perspective] if name == HEALTH_SYSTEM or self.category_means[name].any()}

    def what_counts(self, perspective: str) -> set[str]:
        """Those categories, and the `health_of` each other effect that it counts and that holds anything."""
        others = (name for name in self.context.others_counted(perspective) if self.mean.other_effects[name].any())
        return self.supplied_categories(perspective) | set(map(health_of, others))

    @property
    def nbytes(self) -> int:
        """Memory held, counting the averages over subgroups that are made on first use."""
        averages = (1 + len(self.costs) + len(self.other_effects)) * len(self.strategies) * self.draws * 8
        averages += self.model.nbytes if self.model else 0
        return averages + sum({id(array): array.nbytes for array in self._arrays()}.values())

    def _arrays(self) -> Iterator[Array]:
        yield from (self.effects, self.health_costs, *self.costs.values(), *self.parameters.values())
        yield from (*self.category_means.values(), *self.counts.values(), *self.other_effects.values())
        if self.base_case:
            yield from (self.base_case.effect, *self.base_case.cost.values())
        if self.yearly:
            yield from (self.yearly.health_draws, *self.yearly.mean.values())


def per_recipient(context: DecisionContext, by_group: Array) -> Array:
    """Average an array of shape (..., subgroups, draws) over subgroups, by their share of recipients."""
    reach = np.array(context.reach)
    average = by_group[..., 0, :] if len(reach) == 1 else np.einsum("g,...gn->...n", reach / reach.sum(), by_group)
    average.flags.writeable = False
    return average


def perspective_costs(counted: Mapping[str, tuple[str, ...]], by_category: Mapping[str, Array]) -> dict[str, Array]:
    """Each perspective's total of the categories that it counts."""
    return {
        name: sum((by_category[category] for category in categories[1:]), by_category[categories[0]])
        for name, categories in counted.items()
    }


def require_model(outcomes: Outcomes) -> Model:
    """The model behind the outcomes, for an analysis that runs it again."""
    if outcomes.model is None:
        raise Unavailable("This needs the model itself, and only its draws were supplied. Add a case file.")
    return outcomes.model
