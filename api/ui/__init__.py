"""The pages at /ui/.

They are one empty shell and static files. The browser fills the shell from /v1 with the user's key, so nothing here
reads a tenant's data or needs a key.
"""

from flask import Blueprint, Response, render_template

__all__ = ["blueprint"]

blueprint = Blueprint("ui", __name__, url_prefix="/ui", static_folder="static", template_folder="templates")

_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    # The browser then refuses to parse any string as HTML, even if a script of ours asks it to.
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
)


@blueprint.get("/", defaults={"page": "jobs"})
@blueprint.get("/jobs/<uuid:shown>", defaults={"page": "job"})
@blueprint.get("/batches", defaults={"page": "batches"})
@blueprint.get("/batches/<uuid:shown>", defaults={"page": "batch"})
def shell(page: str, shown: object = "") -> str:
    return render_template("shell.html", page=page, shown=shown)


@blueprint.after_request
def _restrict(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = "; ".join(_POLICY)
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    # Checked on every use, so that no browser mixes modules from before and after an upgrade.
    response.headers["Cache-Control"] = "no-cache"
    return response
