"""Changing one part of a scene."""

from typing import Any

from pykin.model.errors import PykinError, shown
from pykin.scene.fields import FIELDS, field_for
from pykin.scene.model import Scene


def with_field(scene: Scene, name: str, data: Any) -> Scene:
    """Return the scene with one field set from its stored form, which checks it as a link would."""
    if name not in FIELDS:
        raise PykinError(f"A scene has no {shown(name)}.")
    return scene._replace(**{name: field_for(name, scene.slides).read(data)})


def replaced(values: tuple[Any, ...], index: int, value: Any) -> tuple[Any, ...]:
    """Return the tuple with one member changed."""
    return (*values[:index], value, *values[index + 1 :])
