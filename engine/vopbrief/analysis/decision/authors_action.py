"""The action that the case's author had before them: at the case's own judgments, settings and inputs."""

import threading

from cachetools import LRUCache, cached

from vopbrief.analysis.decision.action import Action
from vopbrief.analysis.decision.advice import Advice
from vopbrief.analysis.decision.rule import read_under
from vopbrief.model.outcomes import Outcomes, once_a_simulation
from vopbrief.model.runnable import Runnable
from vopbrief.model.settings import DEFAULT_SEED, Settings
from vopbrief.model.simulation import run_simulation


def is_the_authors(advice: Advice) -> bool:
    """Whether the reader is asked to do the same thing, whatever the price."""
    own, now = _authors_action(advice), advice.action
    return (own.kind, own.option, own.groups) == (now.kind, now.option, now.groups)


def _authors_action(advice: Advice) -> Action:
    outcomes, model = advice.outcomes, advice.outcomes.model
    if model:
        own = Settings(draws=model.settings.draws, seed=model.settings.seed).completed(model.given)
        if model.case is not model.given or own.model_dump(exclude={"set"}) != model.settings.model_dump(
            exclude={"set"}
        ):
            return _run_again(model.given, own.draws, DEFAULT_SEED if own.seed is None else own.seed)
    return advice.action if advice.judgments == outcomes.context.starting_judgments else _at_own_judgments(outcomes)


@once_a_simulation
def _at_own_judgments(outcomes: Outcomes) -> Action:
    judgments = outcomes.context.starting_judgments
    return Advice(read_under(outcomes, judgments), judgments).action


@cached(LRUCache(64), key=lambda case, draws, seed: (case.digest, draws, seed), lock=threading.Lock())
def _run_again(case: Runnable, draws: int, seed: int) -> Action:
    return _at_own_judgments(run_simulation(case, Settings(draws=draws, seed=seed)))
