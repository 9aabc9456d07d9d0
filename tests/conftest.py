import os

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Drawing in the tests' own process spares each command a worker's start. tests/drawing and the browser tests use them.
os.environ["VOPBRIEF_WORKERS"] = "0"
