from hypothesis import HealthCheck, settings

# Every run draws the same examples, and no test depends on the speed of the machine.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
