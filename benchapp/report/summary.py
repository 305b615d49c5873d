"""A project's summary as a document."""

from datetime import date
from functools import partial

from benchapp.exchange.progress import Progress, unwatched
from benchapp.records.model import Status
from benchapp.report.document import Document
from benchapp.report.flow import Content, Margins, flow
from benchapp.report.ink import INK
from benchapp.report.letterhead import Letterhead
from benchapp.report.profile import paint_profile, panels
from benchapp.report.project import Project
from benchapp.report.sheet import SIMULATED, Notice

_LINES_A_PART, _PLOTS_A_PART = 200, 40


def project_summary(
    project: Project, letterhead: Letterhead, today: date, progress: Progress = unwatched
) -> Document:
    signed = sum(line.test.status is Status.SIGNED for line in project.lines)
    simulated = any(line.test.simulated for line in project.lines)
    marks = ("draft",) * (signed < len(project.lines) or not signed) + ("simulated",) * simulated
    plots = {
        f"plot{n}": partial(paint_profile, project, names, INK) for n, names in enumerate(panels(project))
    }
    values = {
        "letterhead": letterhead,
        "kind": "As the records stood on",
        "title": "Project summary",
        "today": today.isoformat(),
        "marks": marks,
        "notices": [Notice("Simulated", SIMULATED, "warn")] * simulated,
        "project": project,
        "signed": signed,
        "alone": len(plots) == 1,
    }
    lines, names = project.lines, list(plots)
    parts: list[dict[str, object]] = [
        {"lines": lines[n : n + _LINES_A_PART], "continued": n > 0, "last": n + _LINES_A_PART >= len(lines)}
        for n in range(0, len(lines) or 1, _LINES_A_PART)
    ]
    parts += [
        {"plots": names[n : n + _PLOTS_A_PART], "continued": True}
        for n in range(0, len(names), _PLOTS_A_PART)
    ]
    title = f"Project summary · {project.title}"
    margins = Margins(title, (today.isoformat(), letterhead.lab.name), marks)
    content = Content("summary.html", values, letterhead.figures | plots, letterhead.warnings, parts)
    return flow(title, letterhead.lab.paper, content, margins, progress)
