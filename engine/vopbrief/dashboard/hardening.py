"""Two habits of the web server that break our promises and have no setting."""

from starlette.formparsers import MultiPartParser
from streamlit import net_util


def harden() -> None:
    # An upload over a megabyte would be spooled to a temporary file. Its size is limited before it is read.
    MultiPartParser.spool_max_size = 2**40
    # A connection from an unknown origin would make Streamlit ask another host for this server's own address.
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)
