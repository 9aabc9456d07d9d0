import engine_path  # noqa: F401
from vopbrief.analysis.requirements import require_rivals
from vopbrief.dashboard import positions_form, show
from vopbrief.dashboard.shell import open_page
from vopbrief.dashboard.visit import visit
from vopbrief.words.positions import partings, positions_table

view = open_page("Where do the parties agree, and where do they part?")
say = view.say

with view.explaining():
    require_rivals(say.outcomes)
    show.lead(
        "Pin each party's value judgments under its name, such as Health ministry and Treasury, to see what each "
        "would choose."
    )
    positions_form.pin(view)
    positions = visit().positions
    if positions:
        comparison = say.findings.compare_positions(positions)
        if len(positions) > 1:
            show.section("Side by side")
            show.lead(*partings(say, comparison))
        show.table(positions_table(say, comparison))
        show.small("This comparison goes into the brief." if len(positions) > 1 else "Pin another to compare them.")
        positions_form.removal_buttons()
show.terms("Perspective", "Priority for the worst-off")
