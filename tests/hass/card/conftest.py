from tests.support.card_feed import watch  # noqa: F401 (a fixture)
