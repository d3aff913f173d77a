"""Which address does what, and how a fault on the way is answered."""

import json
import threading
import traceback
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, closing
from functools import cache
from urllib.parse import quote

from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from crankpress.studies.brief.attachments import only_files
from crankpress.studies.reading import limits
from crankpress.studies.reading.problems import InputError, refusal
from crankpress.studies.workbench import drawing, pages
from crankpress.studies.workbench.actions import ACTIONS, Action, Answer
from crankpress.studies.workbench.placing import placed
from crankpress.studies.workbench.processes import Helper, message_of
from crankpress.studies.workbench.typed import Typed
from crankpress.studies.workbench.uploads import Uploads

_PAGES = {
    "/": pages.ask,
    "/pareto": pages.ask,
    "/sweep": pages.ask,
    "/family": pages.ask,
    "/rate": pages.rate,
    "/runs": pages.listing,
    "/runs/{name:path}": pages.run,
    "/compare": pages.compare,
    "/files/{name:path}": pages.stored_file,
    "/schemes/{name}.svg": pages.scheme,
}


def application() -> Starlette:
    routes = [Route(path, _shown(show)) for path, show in _PAGES.items()]
    routes += [Route("/upload", _upload, methods=["POST"]), Route("/do/{action}", _act, methods=["POST"])]
    return Starlette(routes=routes, lifespan=_lifespan)


@asynccontextmanager
async def _lifespan(app: Starlette) -> AsyncIterator[None]:
    state = app.state
    state.jobs, state.starting = {}, threading.Lock()
    with (
        closing(Uploads()) as state.uploads,
        closing(Helper(is_urgent=True)) as state.urgent,
        closing(Helper(is_urgent=False)) as state.draughtsman,
        closing(Helper(is_urgent=False)) as state.patient,
    ):
        # One helper follows each key, one draws the rest, and one takes what lasts for seconds.
        state.warm_up = cache(
            lambda: [each.start(drawing.warm_up) for each in (state.urgent, state.draughtsman)]
        )
        try:
            yield
        finally:
            for job in state.jobs.values():
                job.stop()
            for job in state.jobs.values():
                job.wait()


def _shown(show: Callable[[Request], Response]) -> Callable[[Request], Response]:
    def endpoint(request: Request) -> Response:
        try:
            with only_files():
                return show(request)
        except Exception as error:
            status = 404 if isinstance(error, InputError) else 500
            return pages.page("fault.html", status, message=_told(error))

    return endpoint


async def _upload(request: Request) -> Response:
    field, name = (request.query_params.get(key, "") for key in ("field", "name"))
    try:
        return JSONResponse({"value": await request.app.state.uploads.keep(field, name, request.stream())})
    except OSError as error:
        text = message_of(OSError(f"“{name}” could not be kept: {error.strerror}"))
        return JSONResponse({"problems": [{"field": field, "text": text}]})


async def _act(request: Request) -> Response:
    if not (action := ACTIONS.get(request.path_params["action"])):
        raise HTTPException(404)
    body = bytearray()
    async for piece in request.stream():
        body += piece[: limits.BRIEF_BYTES + 1 - len(body)]
    if len(body) > limits.BRIEF_BYTES:
        raise HTTPException(
            413, f"The form is larger than a brief's {limits.BRIEF_BYTES // limits.MEGABYTE} MB."
        )
    try:
        values = json.loads(body)
    except (ValueError, RecursionError):
        values = None
    if not isinstance(values, dict) or not all(isinstance(text, str) for text in values.values()):
        raise HTTPException(400, "This is not a form's texts by their names.")
    answer = await run_in_threadpool(_answer, action, request, Typed(values, request.app.state.uploads))
    return Response(json.dumps(answer), media_type="application/json")


def _answer(action: Action, request: Request, typed: Typed) -> Answer:
    """A bad value is an answer like any other: the page shows it beside its field."""
    answer: Answer = {}
    try:
        with only_files():
            action(request, typed, answer)
    except Exception as error:
        answer["problems"] = placed(error if isinstance(error, InputError) else refusal(_told(error)), typed)
    else:
        if "go" in answer:
            answer["go"] = f"/runs/{quote(answer['go'])}"
    return answer


def _told(error: Exception) -> str:
    if not isinstance(error, InputError | OSError):
        traceback.print_exception(error)
    return message_of(error)
