"""What the browser and the host's page are told about a worksheet."""

from typing import Any

from pykin.app.worksheets.desk import Desk
from pykin.worksheet.hand_in import write_work
from pykin.worksheet.questions.question import Verdict
from pykin.worksheet.sitting import Sitting

SUSPEND_DATA = 4096  # The characters that a SCORM 1.2 course site keeps.


def state_of(desk: Desk) -> dict[str, Any]:
    """Return what is awaited, and what there is to store. See `Sheet` in web/view.d.ts."""
    sheet, sitting = desk.sheet, desk.sitting
    state = {
        "awaits": desk.awaits,
        "address": desk.outer.worksheet if desk.awaits == "text" else "",
        "title": sheet.title if sheet else "",
        "varies": bool(sheet and sheet.varies),
        "student": desk.student,
        "named": bool(desk.outer.student),
        "step": desk.step.key if desk.step else "",
        "work": "",
        "answered": 0,
        "percent": None,
        "complete": False,
    }
    if sitting and not desk.awaits:
        state["work"] = (
            sitting.briefly(SUSPEND_DATA) if desk.course_site else write_work(sitting.work)
        )
        state["answered"] = sum(it.tries + it.shown for it in sitting.work.answers.values())
        state["complete"] = sitting.is_complete
        if sitting.total and sitting.work.answers:
            state["percent"] = round(100 * sitting.score / sitting.total, 2)
    return state


def event_of(sitting: Sitting, slip: str) -> dict[str, Any]:
    """Return the detail of `pykin-answer`. docs/embedding.md lists its keys."""
    step, verdict = sitting.step, sitting.verdict(sitting.step) or Verdict(False)
    attempt = sitting.work.answers[step.key]
    return {
        "worksheet": sitting.sheet.title,
        "student": sitting.work.student,
        "step": sitting.index + 1,
        "ask": step.ask,
        "values": attempt.values,
        "right": verdict.right,
        "slip": verdict.slip or slip,
        "tries": attempt.tries,
        "score": sitting.score,
        "total": sitting.total,
    }


def concealed(report: dict[str, Any]) -> dict[str, Any]:
    """Return a report that has the usual keys, and nothing that answers a question."""
    nothing: dict[str, Any] = {"target": [], "angles": [], "branch": None, "solutions": []}
    detail = report["detail"] | nothing | {"status": "working", "reason": "A question is open."}
    return report | {"provisional": False, "spoken": "", "detail": detail}
