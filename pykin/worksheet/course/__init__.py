"""The built-in course: a worksheet for each lesson, under that lesson's name."""

from pkgutil import get_data


def course_text(lesson: str) -> str:
    return (get_data(__name__, f"{lesson}.toml") or b"").decode()
