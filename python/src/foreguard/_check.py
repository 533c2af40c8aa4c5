"""The sampled tests of the method's assumptions."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, cast

from ._calls import calls_java, is_path, numbers_by_name
from ._document import Overrides
from ._errors import InvalidInputError
from ._job import Job
from ._jvm import java_class
from ._problem import Problem, ProblemLike, as_problem, is_table_file
from ._table import Table, load

Verdict: TypeAlias = Literal["pass", "warn", "fail"]


@dataclass(frozen=True)
class Finding:
    """The outcome of one check. docs/reference/checks.md explains each."""

    verdict: Verdict
    summary: str
    figures: dict[str, float]
    state: dict[str, float]
    """The worst state found; empty if there is none."""
    advice: str


@dataclass(frozen=True)
class Report:
    """What `check` found. It prints as on the command line, and is true if it `passed`."""

    verdict: Verdict
    """The worst of the findings'."""
    findings: dict[str, Finding]
    """By name, in the order in which faults are best mended."""
    _text: str = field(compare=False)

    @property
    def passed(self) -> bool:
        """Whether no check failed. Some may warn."""
        return self.verdict != "fail"

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return self._text.rstrip()


@calls_java
def check(
    subject: Table | ProblemLike, *, set: Overrides | None = None, threads: int | None = None
) -> Report:
    """Tests the assumptions under which H is a barrier, on a problem, a table, or either's file.

    The checks are sampled: they can find a fault, but cannot prove that there is none.
    """
    job = Job(threads)
    with table_or_problem(subject, set) as loaded:
        report = job.run(job.threaded(java_class("foreguard.check.Check").of(loaded._java)).run)
    findings = {
        str(found.name()): Finding(
            _verdict(found),
            str(found.summary()),
            numbers_by_name(found.figures()),
            numbers_by_name(found.state()),
            str(found.advice()),
        )
        for found in report.findings()
    }
    return Report(_verdict(report), findings, str(report))


def _verdict(judged: Any) -> Verdict:
    return cast(Verdict, str(judged.verdict().label()))


@contextmanager
def table_or_problem(
    subject: Table | ProblemLike, set: Overrides | None
) -> Iterator[Table | Problem]:
    """Reads either. Within the context, messages name the keys of a problem's dict."""
    if is_path(subject) and is_table_file(subject):
        subject = load(subject)
    if not isinstance(subject, Table):
        problem = as_problem(subject, set)
        with problem._naming_keys():
            yield problem
    elif set:
        raise InvalidInputError("set cannot change a finished table; give it to synthesize()")
    else:
        yield subject
