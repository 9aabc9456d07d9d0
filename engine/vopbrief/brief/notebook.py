"""Page one's advice, as a notebook shows it."""

from vopbrief.analysis.findings import Findings
from vopbrief.brief import templating
from vopbrief.brief.first_page import first_page
from vopbrief.words.style.wording import Wording
from vopbrief.words.topics.caveats import caution


def advice_html(findings: Findings) -> str:
    """The recommendation and its reasons, with the case's caution."""
    say = Wording(findings)
    warning = caution(say.context)
    context = {"title": say.context.title, "paper": first_page(say, warning).paper, "caution": warning}
    return templating.render("notebook.html", context)
