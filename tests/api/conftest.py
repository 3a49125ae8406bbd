import pytest

from bddcalc.api.sessions import the_session


@pytest.fixture(autouse=True)
def _fresh_calculator():
    the_session.cache_clear()
