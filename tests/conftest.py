import os

import pytest
from hypothesis import HealthCheck, settings

import cnftools

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("CNFTOOLS_EXAMPLES", 80)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def generated(tmp_path):
    """Writes a puzzle to a file and gives its path."""

    def write(name, *arguments):
        cnftools.write(cnftools.generate(*arguments), tmp_path / name)
        return tmp_path / name

    return write


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write
