import pytest
from asv_benchmarks.benchmarks.browser import LAPTOP

from tests.fast.explorer.driver import PHONE, Reader, browser  # noqa: F401


@pytest.fixture(scope="module")
def laptop_tab(browser):  # noqa: F811
    return Reader(browser, viewport=LAPTOP)


@pytest.fixture(scope="module")
def phone_tab(browser):  # noqa: F811
    return Reader(browser, **PHONE)


@pytest.fixture
def reader(laptop_tab, tmp_path):
    yield from laptop_tab.lent(tmp_path)


@pytest.fixture
def phone(phone_tab, tmp_path):
    yield from phone_tab.lent(tmp_path)
