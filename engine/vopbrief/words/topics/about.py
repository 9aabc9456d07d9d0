"""A case in a few words, before anything is worked out."""

from vopbrief.case.schema.case import Case
from vopbrief.words.style.numbers import in_words
from vopbrief.words.style.wording import quoted

_EVIDENCE = {"synthetic": "Invented numbers", "published": "Published model", "own": "Your evidence"}


def question(case: Case) -> str:
    comparator, *rivals = case.strategies
    if len(rivals) == 1:
        return f"Is {quoted(rivals[0])} better value than {quoted(comparator)}?"
    return f"Which of {in_words(len(case.strategies))} options is the best value?"


def kind_of_evidence(case: Case) -> str:
    structure = "Survival curves" if case.partition else "Decision tree" if case.tree else "People followed over time"
    return f"{_EVIDENCE[case.evidence]} · {structure}"
