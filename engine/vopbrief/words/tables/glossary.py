"""Each technical term, after its plain meaning."""

_RENAMED = {"Loss from deciding today": "Cost of the narrower view"}


class _Glossary(dict[str, str]):
    def __missing__(self, term: str) -> str:
        """Users' templates may ask for a term by an earlier name."""
        return self[_RENAMED[term]]


_TERMS = {
    "Healthy year": "One year in full health, or longer in poorer health: a quality-adjusted life year (QALY).",
    "Perspective": (
        "Whose costs and health count. The health system's counts its own budget; society's adds lost work and more."
    ),
    "Net benefit": (
        "The health gained, valued in money, less the extra cost: net monetary benefit (NMB). The highest wins."
    ),
    "Simulation": (
        "One run of the model with its uncertain numbers drawn at random: a draw of the probabilistic sensitivity "
        "analysis (PSA)."
    ),
    "Base case": "The model run once, with every input at its best estimate.",
    "Cost for each healthy year": (
        "Extra cost divided by extra health: the incremental cost-effectiveness ratio (ICER)."
    ),
    "Frontier": (
        "The options that could be best at some value of health. The rest are dominated: another option, or a mix of "
        "two, gives more for less."
    ),
    "Cost of the narrower view": (
        "The net benefit given up, counting all that you think should count, by choosing on only part of it."
    ),
    "Value of Perspective": (
        "That cost averaged over everything that might be true, if each perspective knew the truth when choosing (VoP)."
    ),
    "Displaced care": "The health that other patients lose when money is moved from their care: the opportunity cost.",
    "Priority for the worst-off": (
        "How much more a gain counts for people in worse health. It is set by inequality aversion (ε), where 0 is "
        "none. A survey in England found ε = 10.95 (Robson et al. 2017): a weight of about 6.5 between its most and "
        "least deprived fifths."
    ),
    "Equally shared health": (
        "The level of health which, if everyone had it, would be as good as the real, unequal spread: the equally "
        "distributed equivalent (EDE)."
    ),
    "Worth of certainty": (
        "The most that it could be worth to remove uncertainty before choosing: the expected value of perfect "
        "information (EVPI), or of learning some inputs only (EVPPI)."
    ),
    "Break-even value": "The value of one input at which the choice changes, with the rest at their best estimates.",
    "Budget impact": "The extra money needed year by year, with each year counted in full.",
    "Discounting": "Counting costs and health for less, the further in the future they fall.",
    "Simulation error": (
        "How much an average would move if the simulations were run again: the Monte Carlo standard error."
    ),
}
GLOSSARY = _Glossary(_TERMS)
