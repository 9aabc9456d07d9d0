import engine_path  # noqa: F401
from vopbrief.dashboard.shell import run

run()
