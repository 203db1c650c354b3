import matplotlib.pyplot as plt
import numpy as np
import pytest
from browsing import address, browser, visit  # noqa: F401
from hypothesis import settings
from live_pages import show  # noqa: F401

# Tests import colour-science themselves, which would change how every doctest prints its arrays.
with np.printoptions():
    import colour  # noqa: F401

plt.switch_backend("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("book")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")
