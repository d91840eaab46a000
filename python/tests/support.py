import pickle
from pathlib import Path

PROJECT = Path(__file__).parents[2]


def assert_keys_are_attributes(result):
    assert [key for key in result.to_dict() if not hasattr(type(result), key)] == []


def assert_pickles(result):
    copy = pickle.loads(pickle.dumps(result))
    assert type(copy) is type(result) and copy == result
    for show in (repr, str, type(result)._repr_html_):
        assert show(copy) == show(result)
    return copy
