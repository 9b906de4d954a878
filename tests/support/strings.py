"""The integration's translations and descriptions."""

import json

import yaml

from .files import SIGNS


def read(name):
    text = (SIGNS / name).read_text()
    return json.loads(text) if name.endswith(".json") else yaml.safe_load(text)


def labelled(step, section):
    holder = step["sections"][section] if section else step
    return set(holder["data"]) & set(holder["data_description"])


ENGLISH = read("translations/en.json")
