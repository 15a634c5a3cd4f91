"""The list of lessons at /lessons, and each step at /lessons/<lesson>/<step>."""

from typing import Any

from dash import html

from cvdash.dashboard import presenting
from cvdash.dashboard.lessons import contents, step, step_urls
from cvdash.dashboard.lessons.charts import RUN
from cvdash.dashboard.lessons.step_urls import Place
from cvdash.dashboard.page import Address, Page
from cvdash.dashboard.share import share_button
from cvdash.lessons.library import Broken


def layout(address: Address) -> html.Main:
    lessons = step_urls.load()
    found = step_urls.find(lessons, address.rest)
    if isinstance(found, Broken):
        return contents.unreadable(found)
    return step.layout(lessons, found, address.link) if found else contents.layout(lessons)


def _step_at(address: Address) -> Place | None:
    found = step_urls.find(step_urls.load(), address.rest)
    return found if isinstance(found, Place) else None


def actions(address: Address) -> list[Any]:
    return [presenting.start_button(RUN), share_button()] if _step_at(address) else [share_button()]


def subtitle(address: Address) -> str:
    here = _step_at(address)
    return here.step.title if here else ""


def has(rest: str) -> bool:
    return not rest or step_urls.find(step_urls.load(), rest) is not None


PAGE = Page("lessons", "/lessons", "Lessons", layout, step.add_callbacks, actions, has, subtitle)
